namespace Foothold.Core.Fitting;

/// <summary>What the surveys found, in every year from the first to the last. Arrays are by year and patch.</summary>
/// <param name="Visits">0 where a patch was not surveyed.</param>
/// <param name="Finds">On how many of those the species was seen.</param>
internal sealed record SurveyHistory(int FirstYear, byte[][] Visits, byte[][] Finds)
{
    public int Years => Visits.Length;

    public int Patches => Visits[0].Length;

    /// <summary>The years, from 0, in which any patch was surveyed.</summary>
    public int[] Censuses =>
        [.. Enumerable.Range(0, Years).Where(year => Visits[year].AsSpan().ContainsAnyExcept((byte)0))];

    public bool HasRepeatVisits => Visits.Any(year => year.Any(visits => visits > 1));

    /// <summary>Some patch was found empty on one visit and occupied on another of the same year.</summary>
    public bool HasMisses =>
        Visits.Zip(Finds).Any(year => year.First.Zip(year.Second).Any(one => one.Second > 0 && one.Second < one.First));

    /// <summary>Null if the patch was not surveyed.</summary>
    public bool? WasSeen(int year, int patch) => Visits[year][patch] == 0 ? null : Finds[year][patch] > 0;

    /// <summary>Up to and with a year.</summary>
    public SurveyHistory Through(int year) => this with { Visits = Visits[..(year + 1)], Finds = Finds[..(year + 1)] };

    public SurveyHistory Of(IReadOnlyList<int> patches)
    {
        byte[] Kept(byte[] year) => [.. patches.Select(patch => year[patch])];

        return this with
        {
            Visits = Array.ConvertAll(Visits, Kept),
            Finds = Array.ConvertAll(Finds, Kept),
        };
    }

    /// <summary>What became of the patches from one census to the next, where both surveyed them.</summary>
    public Turnover Turnover()
    {
        var counts = new int[2, 2];
        foreach (var (year, next) in Censuses.Zip(Censuses.Skip(1)))
        {
            for (var patch = 0; patch < Patches; patch++)
            {
                if (WasSeen(year, patch) is { } before && WasSeen(next, patch) is { } after)
                {
                    counts[before ? 1 : 0, after ? 1 : 0]++;
                }
            }
        }

        return new Turnover(counts[0, 0], counts[0, 1], counts[1, 0], counts[1, 1]);
    }

    /// <summary>
    /// The share of all occupied patch-years that no survey covered, going by each patch's own record.
    /// </summary>
    public double UnseenShare()
    {
        var (seen, unseen) = (0.0, 0.0);
        for (var patch = 0; patch < Patches; patch++)
        {
            var surveyed = Visits.Count(year => year[patch] > 0);
            var occupied = Finds.Count(year => year[patch] > 0);
            seen += occupied;
            unseen += surveyed == 0 ? 0 : (double)occupied / surveyed * (Years - surveyed);
        }

        return unseen / Math.Max(1, seen + unseen);
    }
}

internal sealed record Turnover(int StayedEmpty, int Colonised, int Emptied, int StayedOccupied)
{
    public int Transitions => StayedEmpty + Colonised + Emptied + StayedOccupied;

    // Half an event each way keeps a rate off 0 and 1.
    public double ColonisationRate => (Colonised + 0.5) / (Colonised + StayedEmpty + 1);

    public double ExtinctionRate => (Emptied + 0.5) / (Emptied + StayedOccupied + 1);

    public double Occupancy => (Emptied + StayedOccupied + 0.5) / (Transitions + 1);
}
