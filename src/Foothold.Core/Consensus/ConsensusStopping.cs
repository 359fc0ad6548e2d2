using Foothold.Core.Decomposition;

namespace Foothold.Core.Consensus;

/// <summary>When a solve by consensus stops, judged from its state alone.</summary>
internal static class ConsensusStopping
{
    // The gap is stated as a share of the validated value, which differs a little from the races' estimate.
    private const double Headroom = 0.98;

    // The iterations have stalled when this many together take less than this share off the gap.
    private const int StaleIterations = 3;
    private const double LeastProgress = 0.03;
    private const double LeastFallOfLimit = 0.4;

    // Where branch-and-cut is waiting, two must take off this share.
    private const double LeastProgressBeforeBranching = 0.2;

    // Until then the tasks are too short to judge by.
    private const int FirstJudgedRound = 6;
    private const int FirstJudgedRoundBeforeBranching = 5;

    // Where replicates have done all that they can, the cuts may still do more.
    private const int RoundsAfterReplicates = 2;

    // On samples of up to this many nodes in all, branch-and-cut is so quick that it takes over from the first plans.
    private const long FewNodes = 20_000;

    // Branch-and-cut is tried on samples of up to this many nodes each, or in all.
    private const long BranchableNodes = 100_000;
    private const long BranchableNodesInAll = 2_000_000;

    /// <summary>Why no further iteration should run, or null if one should.</summary>
    public static string? Reason(ConsensusState state, ConsensusSettings settings, int samples)
    {
        // Every result is compared with the greedy plan, so that must have been made, and raced.
        if (state.Rounds < (settings.IsGreedy ? 2 : 3))
        {
            return state.Greedy is not null && state.Iterations >= settings.MaxIterations
                ? StopReasons.IterationLimit
                : null;
        }

        if (settings.IsGreedy)
        {
            return StopReasons.Finished;
        }

        var target = settings.IsAuto ? Headroom * settings.Gap : settings.Gap;
        if (GapIn(state.History[^1]) <= target + Tolerance.Negligible)
        {
            return StopReasons.Gap;
        }

        if (state.Iterations >= settings.MaxIterations)
        {
            return StopReasons.IterationLimit;
        }

        var hasStalled = ShouldBranch(state, settings, samples)
            ? state.Relaxation.Nodes * samples <= FewNodes || IsStaleBeforeBranching(state)
            : state.Rounds >= Math.Max(FirstJudgedRound, state.LastRoundWithoutCuts + RoundsAfterReplicates)
                && IsStale(state.History, StaleIterations, LeastProgress);
        return hasStalled ? StopReasons.Stalled : null;
    }

    /// <summary>Whether branch-and-cut on the fixed samples should go on from where the iterations end.</summary>
    public static bool ShouldBranch(ConsensusState state, ConsensusSettings settings, int samples) =>
        !settings.IsAuto && FitsBranching(settings, state.Relaxation.Nodes, samples);

    /// <param name="nodes">Of one sample.</param>
    public static bool FitsBranching(ConsensusSettings settings, long nodes, int samples) =>
        settings.MayBranch
        && (settings.MustBranch || nodes <= BranchableNodes || nodes * samples <= BranchableNodesInAll);

    /// <summary>Whether the last iterations together took less than a share off the gap.</summary>
    public static bool IsStale(IReadOnlyList<IterationRecord> history, int iterations, double progress)
    {
        var now = GapIn(history[^1]);
        var before = GapIn(history[^(iterations + 1)]);

        // While a rare prize is being ruled out, the limit falls fast and its share stays near 1.
        var limitFalls = now * (1 - before) < (1 - LeastFallOfLimit) * before * (1 - now);
        return now >= (1 - progress) * before && !limitFalls;
    }

    public static double GapIn(IterationRecord row) => row.TrueGap ?? row.Gap ?? 1;

    private static bool IsStaleBeforeBranching(ConsensusState state) =>
        state.Rounds >= FirstJudgedRoundBeforeBranching
        && IsStale(state.History, 2, LeastProgressBeforeBranching)
        && state.History[^1].Value <= 1.001 * state.History[^3].Value;
}
