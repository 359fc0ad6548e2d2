using Foothold.Core.Consensus;
using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Problems;

namespace Foothold.Core.Tests.Consensus;

public sealed class ConsensusStoppingTests
{
    private static readonly Problem Fresh = ProblemOf(Plain);
    private static readonly Problem Fixed = ProblemOf(Plain, samples: 10);
    private static readonly ConsensusSettings Closing = new(0.01) { MayBranch = true, HandsOver = true };

    [Theory]
    [InlineData(10, 3, 90, StopReasons.Gap)]
    [InlineData(10, 3, 89.99, null)]
    [InlineData(10, 2, 100, null)]
    [InlineData(null, 3, 90.21, StopReasons.Gap)]
    [InlineData(null, 3, 90.19, null)]
    public void TheGap_CountsFromTheThirdRound_AndATrueGapWithALittleToSpare(
        int? samples,
        int rounds,
        double score,
        string? reason
    )
    {
        var problem = ProblemOf(Plain, samples);

        Assert.Equal(
            reason,
            new ConsensusStopping(problem, new(0.1)).Reason(StateOf(problem, rounds, score, ceiling: 100))
        );
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(3, StopReasons.IterationLimit)]
    public void TheStart_IsNoIteration(int rounds, string? reason) =>
        Assert.Equal(reason, new ConsensusStopping(Fresh, new(0) { MaxIterations = 2 }).Reason(StateOf(Fresh, rounds)));

    [Theory]
    [InlineData(1, null)]
    [InlineData(2, StopReasons.Finished)]
    public void TheGreedyMethod_EndsOnceItsPlanIsRaced(int rounds, string? reason) =>
        Assert.Equal(reason, new ConsensusStopping(Fresh, new(0) { IsGreedy = true }).Reason(StateOf(Fresh, rounds)));

    [Theory]
    [InlineData(6, 0, 0.2, 0.1941, true)]
    [InlineData(6, 0, 0.2, 0.1939, false)]
    [InlineData(5, 0, 0.2, 0.2, false)]
    [InlineData(8, 7, 0.2, 0.2, false)]
    [InlineData(9, 7, 0.2, 0.2, true)]
    [InlineData(6, 0, 0.99, 0.984, true)]
    [InlineData(6, 0, 0.99, 0.983, false)]
    public void ThreeIterations_MustTakeThreePercentOffTheGap_OrMuchOffItsLimit(
        int rounds,
        int replicated,
        double before,
        double now,
        bool stalls
    )
    {
        var state = StateOf(Fresh, rounds) with
        {
            LastRoundWithoutCuts = replicated,
            Gaps = [1, before, now, now, now],
        };

        Assert.Equal(stalls ? StopReasons.Stalled : null, new ConsensusStopping(Fresh, Closing).Reason(state));
        Assert.Null(new ConsensusStopping(Fresh, Closing).Reason(state with { Gaps = [now, now, now] }));
    }

    [Theory]
    [InlineData(3, 2000, 0.1, 50, true)]
    [InlineData(2, 2000, 0.1, 50, false)]
    [InlineData(4, 2001, 0.2, 50, false)]
    [InlineData(5, 2001, 0.161, 50, true)]
    [InlineData(5, 2001, 0.159, 50, false)]
    [InlineData(5, 2001, 0.161, 50.1, false)]
    public void StoredCascades_TakeOverAtOnceOnFewNodes_AndElseWhenPlanAndGapAreSlow(
        int rounds,
        long nodes,
        double now,
        double value,
        bool stalls
    )
    {
        var state = StateOf(Fixed, rounds, nodes: nodes);
        state = state with
        {
            Gaps = [0.2, now, now],
            History = [.. state.History[..^1], state.History[^1] with { Value = value }],
        };

        Assert.Equal(stalls ? StopReasons.Stalled : null, new ConsensusStopping(Fixed, Closing).Reason(state));
    }

    [Fact]
    public void ALoopThatBranches_StallsOnlyWhenNoNodeIsOpen()
    {
        var stopping = new ConsensusStopping(Fixed, Closing with { HandsOver = false });
        var stale = StateOf(Fixed, 9) with { Gaps = [0.2, 0.2, 0.2, 0.2] };

        Assert.Null(stopping.Reason(stale));
        Assert.Equal(
            StopReasons.Stalled,
            stopping.Reason(stale with { Frontier = (Frontier.Root(20, 0) with { Open = [] }).ToBytes() })
        );
    }
}
