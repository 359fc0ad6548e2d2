using Foothold.Core.Decomposition;
using Foothold.Core.Problems;

namespace Foothold.Core.Consensus;

/// <summary>When a solve by consensus stops, judged from its state alone.</summary>
internal sealed class ConsensusStopping(Problem problem, ConsensusSettings settings)
{
    // Every result is compared with the greedy plan, which is made in the second round and raced in the third.
    private const int FewestRounds = 3;

    // The iterations have stalled when this many together take less than this share off the gap.
    private const int StaleIterations = 3;
    private const double LeastProgress = 0.03;
    private const double LeastFallOfLimit = 0.4;

    // Where the route on stored cascades is waiting, two must take off this share.
    private const double LeastProgressBeforeBranching = 0.2;

    // Until then the tasks are too short to judge by.
    private const int FirstJudgedRound = 6;
    private const int FirstJudgedRoundBeforeBranching = 5;

    // Where replicates have done all that they can, the cuts may still do more.
    private const int RoundsAfterReplicates = 2;

    private readonly Aim aim = Aim.Of(problem, settings);
    private readonly IterationSchedule schedule = new(problem, settings);

    /// <summary>Why no further iteration should run, or null if one should.</summary>
    public string? Reason(ConsensusState state) =>
        state switch
        {
            _ when settings.IsGreedy && state.Rounds >= aim.GreedyRounds => StopReasons.Finished,
            { Rounds: >= FewestRounds } when aim.IsReached(state) => StopReasons.Gap,
            _ when state.Iterations >= settings.MaxIterations => StopReasons.IterationLimit,
            { Rounds: >= FewestRounds } when HasStalled(state) => StopReasons.Stalled,
            _ => null,
        };

    // Whether the last iterations together took less than a share off the gap.
    private static bool IsStale(double[] gaps, int iterations, double progress)
    {
        if (gaps.Length <= iterations)
        {
            return false;
        }

        var now = gaps[^1];
        var before = gaps[^(iterations + 1)];

        // While a rare prize is being ruled out, the limit falls fast and its share stays near 1.
        var limitFalls = now * (1 - before) < (1 - LeastFallOfLimit) * before * (1 - now);
        return now >= (1 - progress) * before && !limitFalls;
    }

    private bool HasStalled(ConsensusState state)
    {
        if (!schedule.CanBranch(state))
        {
            return state.Rounds >= Math.Max(FirstJudgedRound, state.LastRoundWithoutCuts + RoundsAfterReplicates)
                && IsStale(state.Gaps, StaleIterations, LeastProgress);
        }

        var isSlow =
            state.Rounds >= FirstJudgedRoundBeforeBranching
            && IsStale(state.Gaps, 2, LeastProgressBeforeBranching)
            && state.History[^1].Value <= 1.001 * state.History[^3].Value;
        return settings.HandsOver && (isSlow || schedule.HasFewNodes(state));
    }
}
