using Foothold.Core.Consensus;
using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Problems;
using Foothold.Core.Search;

namespace Foothold.Core.Tests.Consensus;

public sealed class ConsensusLoopTests
{
    private static readonly Problem Fresh = ProblemOf(Plain);
    private static readonly Problem Fixed = ProblemOf(Plain, samples: 10);

    [Fact]
    public void Begin_KnowsOnlyWhatTheMapCanHold_AndRacesAGreedyPlanThatIsGiven()
    {
        var state = LoopOf(Fixed).Begin([3], new GreedyPlan([4], true));

        Assert.Equal(
            [
                [3],
                [4],
            ],
            state.Contenders
        );
        Assert.Equal(
            (100, 0, true, 7),
            (state.Evidence.Ceiling, state.Evidence.Floor, state.Evidence.IsProven, state.BestFoundAt)
        );
        Assert.False(LoopOf(Fresh).Begin().Evidence.IsProven);
        Assert.Equal(
            [
                [],
            ],
            LoopOf(Fresh).Begin().Contenders
        );
    }

    [Fact]
    public void TheFanIn_AveragesCopiesPricesAndCuts_AndBoundsByTheirMean()
    {
        var state = Gather(
            Fresh,
            StateOf(Fresh, 3),
            (new(TaskKind.Cuts), new() { Cuts = Batch(Fresh, slope: 5, level: 0.25f, price: 40) }),
            (new(TaskKind.Cuts), new() { Cuts = Batch(Fresh, slope: 6, level: 0.75f, price: 60) }),
            (new(TaskKind.Cuts), new())
        );

        var pooled = state.Relaxations[0];
        Assert.Equal(
            (0.5f, 50, null),
            (pooled.Point.Levels[0], pooled.Multipliers!.Prices[0], pooled.Multipliers.Clusters)
        );
        Assert.InRange(state.Evidence.Ceiling, 55.001, 55.01);
        Assert.Equal(
            new IterationRecord("iterate", 3, 50, state.Evidence.Ceiling, 7) { TrueGap = state.Gaps[^1] },
            state.History[^1]
        );
        Assert.Equal((4, 0), (state.Rounds, state.LastRoundWithoutCuts));
        Assert.Equal(5 / 55.0, state.Gaps[^1], 1e-3);
    }

    [Theory]
    [InlineData(true, 55.2)]
    [InlineData(false, 60)]
    public void OnFixedSamples_ABoundNeedsEveryCluster_AndFallsToAValueThatAPlanCanHave(bool isWhole, double ceiling)
    {
        var cluster = new ConsensusTask(TaskKind.Cuts) { Samples = new(0, 5) };
        var cuts = new ConsensusOutput { Cuts = Batch(Fixed, 5.527f, samples: 5) };

        var state = Gather(Fixed, StateOf(Fixed, 3), (cluster, cuts), (cluster, isWhole ? cuts : new()));

        Assert.Equal((ceiling, null), (state.History[^1].Bound, state.History[^1].TrueGap));
    }

    [Fact]
    public void Extraction_TakesEachTasksPlans_TheirVote_AndTheGreedyPlan_OnceEach_IfAllowed()
    {
        var tight = ProblemOf(Plain, budget: 20);
        ConsensusTask search = new(TaskKind.Search);

        var state = Gather(
            tight,
            StateOf(tight, 3, score: 10, ceiling: 11),
            (
                search,
                new()
                {
                    Plans =
                    [
                        [0, 1],
                        [1],
                    ],
                }
            ),
            (
                search,
                new()
                {
                    Plans =
                    [
                        [2, 3],
                        [0],
                        [4, 5, 6],
                    ],
                }
            ),
            (
                search,
                new()
                {
                    Plans =
                    [
                        [3, 4],
                        [1],
                    ],
                }
            ),
            (new(TaskKind.Greedy), new() { Greedy = new([7], true) })
        );

        Assert.Equal(
            [
                [0, 1],
                [1],
                [2, 3],
                [3, 4],
                [0, 3],
                [7],
            ],
            state.Candidates
        );
        Assert.Equal([0], state.Greedy!.Lots);
    }

    [Theory]
    [InlineData(99, false, 1)]
    [InlineData(99, true, 0)]
    [InlineData(60, false, 0)]
    public void UnderAWideGap_TheCutsFavouriteJoinsTheRace(double ceiling, bool isGreedy, int candidates)
    {
        var state = StateOf(Fresh, 1, ceiling: ceiling);

        state = LoopOf(Fresh, new(0.01) { IsGreedy = isGreedy })
            .Gather(state, [new() { Cuts = Batch(Fresh, 9) }], null);

        Assert.Equal(candidates, state.Candidates.Length);
    }

    [Fact]
    public void ARace_IsJoinedOverTheTasks_AndItsWinnerTakesOver()
    {
        var part = (new ConsensusTask(TaskKind.Race), new ConsensusOutput { Race = Sure(5, 50, 49, 53) });

        var state = Gather(
            Fixed,
            StateOf(Fixed, 3) with
            {
                Candidates =
                [
                    [1],
                    [2],
                ],
            },
            part,
            part
        );

        Assert.Equal(
            [
                [2],
            ],
            state.Contenders
        );
        Assert.Equal(
            (53, 7, 4, 2, 4),
            (
                state.Evidence.Floor,
                state.Evidence.Limit,
                state.ImprovedIn,
                state.BestFoundAt,
                state.LastRoundWithoutCuts
            )
        );
    }

    [Theory]
    [InlineData(10, 9)]
    [InlineData(null, 1)]
    public void ARace_OnTooFewFutures_DecidesNothing_AndItsCandidatesWait(int? samples, int futures)
    {
        var problem = ProblemOf(Plain, samples);

        var state = Gather(
            problem,
            StateOf(problem, 3) with
            {
                Candidates =
                [
                    [1],
                ],
            },
            (new(TaskKind.Race), new() { Race = Sure(futures, 50, 59) })
        );

        Assert.Equal(
            [
                [0],
                [1],
            ],
            state.Contenders
        );
    }

    [Theory]
    [InlineData(50.01, null, 0)]
    [InlineData(51, null, 1)]
    [InlineData(51, StopReasons.Cancelled, 0)]
    public void ALead_ThatWouldWidenTheGap_WinsOnlyIfItIsWorthIt_AndThereIsTimeToShowIt(
        double rival,
        string? stop,
        int best
    )
    {
        var before = StateOf(Fresh, 3) with
        {
            Candidates =
            [
                [1],
            ],
        };

        var state = LoopOf(Fresh).Gather(before, [new() { Race = Sure(50, 50, rival) }], stop);

        Assert.Equal([best], state.Best);
        Assert.Equal(
            (stop, stop is null ? 0 : 1, stop is null),
            (state.StopReason, state.Candidates.Length, state.Tasks.Length > 0)
        );
    }

    [Fact]
    public void TheLastRace_TakesAWinnerThatItShowsWell_AndIsNoIteration()
    {
        var stopped = StateOf(Fresh, 3).Finish(StopReasons.TimeLimit) with
        {
            Candidates =
            [
                [1],
            ],
        };

        var state = LoopOf(Fresh).AfterLastRace(stopped, Sure(5000, 50, 55));

        Assert.Equal((1, 3, 4), (state.Best[0], state.Rounds, state.ImprovedIn));
        Assert.Equal([0], LoopOf(Fresh).AfterLastRace(stopped, Sure(20, 50, 55)).Best);
    }

    [Fact]
    public void AGapThatIsReached_CountsEvenAsTimeRunsOut_AndTheFirstRowIsTheStart()
    {
        var loop = LoopOf(Fixed);
        var begun = loop.Begin();

        Assert.Equal(
            StopReasons.Gap,
            loop.Gather(StateOf(Fixed, 3, ceiling: 50), [new()], StopReasons.TimeLimit).StopReason
        );
        Assert.Equal(
            new("start", 0, null, 100, 7),
            loop.Gather(begun, [.. begun.Tasks.Select(_ => new ConsensusOutput())], null).History[0]
        );
    }

    [Theory]
    [InlineData(8, 2.0, 2.3, 0)]
    [InlineData(8, 30.0, 10.0, 1)]
    [InlineData(7, 2.0, 10.0, null)]
    public void ReplicatesOfAMean_LimitTheGapToTheWinner_AllOrNone(int solved, double gap, double limit, int? fruitless)
    {
        var task = new ConsensusTask(TaskKind.Replicate, 0, 100);
        var outputs = Enumerable
            .Range(0, 8)
            .Select(one =>
                (
                    task,
                    new ConsensusOutput
                    {
                        Race = Sure(50_000, 49.9, 50),
                        Replicate = one < solved ? new([task.Budget], [40 + one + gap], [0, 40 + one], one) : null,
                    }
                )
            );

        var state = Gather(
            Fresh,
            StateOf(Fresh, 3) with
            {
                Candidates =
                [
                    [1],
                ],
            },
            [.. outputs]
        );

        Assert.Equal(limit, state.Evidence.Limit, 0.11);
        Assert.Equal(fruitless is { } count ? new ReplicateRound(1, 100, 7, count) : null, state.Replicates);
    }

    [Fact]
    public void ReplicatesOfARisk_GiveACeiling_AndTrustNoDifference()
    {
        var problem = ProblemOf(Risky);
        var one = (
            new ConsensusTask(TaskKind.Replicate, 0, 100),
            new ConsensusOutput { Replicate = new([double.PositiveInfinity], [55], [55], 0) }
        );

        var state = Gather(
            problem,
            StateOf(problem, 3) with
            {
                Replicates = new(1, 50, 0, 1),
            },
            [.. Enumerable.Repeat(one, 8)]
        );

        // 800 futures can miss a chance of 0.75% at a risk of 0.25%, and that could be worth 45 more.
        Assert.Equal(55.337, state.Evidence.Ceiling, 0.001);
        Assert.Equal(new ReplicateRound(2, 100, 0, 1), state.Replicates);
    }

    [Fact]
    public void Branching_BoundsByTheHighestNodeOfAnyTask()
    {
        var problem = ProblemOf(Risky, samples: 10);
        (ConsensusTask, ConsensusOutput) Slice(double bound) =>
            (new(TaskKind.Branch), new() { Frontier = Frontier.Root(problem.Lots, bound).ToBytes() });

        var state = Gather(problem, StateOf(problem, 5), Slice(530), Slice(555));

        Assert.Equal(
            (55.5, 1, 2),
            (state.Evidence.Ceiling, state.Slices, Frontier.FromBytes(state.Frontier!).Open.Count)
        );
        Assert.Equal(
            60,
            Gather(problem, StateOf(problem, 5), Slice(530), (new(TaskKind.Branch), new())).Evidence.Ceiling
        );
    }

    [Theory]
    [InlineData(5.8f, 2, 2, 54)]
    [InlineData(5.2f, 2, 1, 52)]
    [InlineData(5.2f, 1, 2, 52)]
    public void WithDates_TheBoundIsTheLowerOfTwo_AndTheLooserEndsOnceItIsOvertaken(
        float own,
        int rounds,
        int left,
        double ceiling
    )
    {
        var problem = ProblemOf(Plain, lots: 40, dates: 2);
        var looser = Batch(problem.Relaxations[1], 0);
        looser = looser with
        {
            Cut = looser.Cut with { Slopes = [.. problem.Market.Everything.Select(lot => lot % 2 == 0 ? 5.4f : 0)] },
        };

        var state = Gather(
            problem,
            StateOf(problem, rounds),
            (new(TaskKind.Cuts), new() { Cuts = Batch(problem, own) }),
            (new(TaskKind.Cuts) { Relaxation = 1 }, new() { Cuts = looser })
        );

        Assert.Equal(ceiling, state.Evidence.Ceiling, 0.1);
        Assert.Equal(left, state.Relaxations.Length);
    }

    internal static ConsensusState Gather(
        Problem problem,
        ConsensusState state,
        params (ConsensusTask Task, ConsensusOutput Output)[] round
    ) =>
        LoopOf(problem)
            .Gather(
                state with
                {
                    Tasks = [.. round.Select(part => part.Task)],
                },
                [.. round.Select(part => part.Output)],
                null
            );

    private static ConsensusLoop LoopOf(Problem problem, ConsensusSettings? settings = null) =>
        new(problem, settings ?? new(0.01), () => 7);
}
