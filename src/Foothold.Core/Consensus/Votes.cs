namespace Foothold.Core.Consensus;

internal static class Votes
{
    /// <summary>By lot, the share of the plans that buy it: (19) in Kumar, Wu and Zilberstein (2012).</summary>
    public static double[] Of(IReadOnlyList<int[]> plans, int lots)
    {
        var votes = new double[lots];
        foreach (var plan in plans)
        {
            Array.ForEach(plan, lot => votes[lot] += 1.0 / plans.Count);
        }

        return votes;
    }

    /// <summary>Of the plans in the next race, with the best so far counted twice.</summary>
    public static double[] Of(ConsensusState state, int lots) => Of([state.Best, .. state.Runners], lots);
}
