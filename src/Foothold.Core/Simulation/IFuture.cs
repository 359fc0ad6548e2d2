namespace Foothold.Core.Simulation;

/// <summary>One future, asked year by year about the sites that matter, so that work follows the species.</summary>
internal interface IFuture
{
    /// <summary>Replaces <paramref name="links"/> with the live links from some sites, survival included.</summary>
    /// <param name="year">The year that the links lead into, from 1. A pass asks about a site once a year.</param>
    void Spread(int year, ReadOnlySpan<int> sites, LiveLinks links);
}

/// <summary>Links between sites, in no order, and perhaps with repeats.</summary>
internal sealed class LiveLinks
{
    public int[] From { get; private set; } = new int[256];

    public int[] To { get; private set; } = new int[256];

    public int Count { get; set; }

    /// <summary>Makes the arrays at least this long, keeping what they hold.</summary>
    public void Reserve(int length)
    {
        if (length > From.Length)
        {
            From = [.. From, .. new int[length]];
            To = [.. To, .. new int[length]];
        }
    }
}
