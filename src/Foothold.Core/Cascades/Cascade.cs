namespace Foothold.Core.Cascades;

/// <summary>
/// If patch <paramref name="From"/> is occupied one year and <paramref name="To"/> is protected, it is occupied the
/// next.
/// </summary>
internal readonly record struct Link(int From, int To);

/// <summary>One possible future: the links that are live in each year.</summary>
internal sealed class Cascade
{
    private readonly Link[][] years;

    /// <summary>Takes over the arrays, of which the first leads from year 0 to year 1.</summary>
    public Cascade(Link[][] years)
    {
        this.years = years;
        foreach (var links in years)
        {
            for (var i = 1; i < links.Length; i++)
            {
                if (links[i].From < links[i - 1].From)
                {
                    Array.Sort(links, (a, b) => a.From != b.From ? a.From - b.From : a.To - b.To);
                    break;
                }
            }
        }
    }

    public int Years => years.Length;

    /// <summary>The links into a year (from 1), ordered by source. None past the last year.</summary>
    public ReadOnlySpan<Link> LinksInto(int year) => year <= years.Length ? years[year - 1] : [];
}
