using Foothold.Core.Consensus;
using Foothold.Core.Cuts;
using Foothold.Core.Problems;

namespace Foothold.Core.Tests.Consensus;

public sealed class IterationScheduleTests
{
    private static readonly Problem Fresh = ProblemOf(Plain);
    private static readonly Problem Fixed = ProblemOf(Plain, samples: 10);
    private static readonly ConsensusSettings Usual = new(0.01);
    private static readonly ConsensusSettings Branching = new(0.01) { MayBranch = true };

    [Fact]
    public void TheStart_HasOnePlan_AndAFewCuts()
    {
        Assert.Equal([new(TaskKind.HastyPlan), new(TaskKind.Cuts, 0, 16)], Next(Fresh, StateOf(Fresh, 0)));
        Assert.Equal("1xGreedy 4xCuts", Kinds(Next(Fixed, StateOf(Fixed, 0), Usual with { IsGreedy = true })));
    }

    [Theory]
    [InlineData(1, 1, false, "1xGreedy 1xSearch 6xCuts")]
    [InlineData(1, 1, true, "1xSearch 7xCuts")]
    [InlineData(5, 3, false, "4xSearch 4xCuts")]
    [InlineData(5, 2, false, "2xSearch 6xCuts")]
    public void OnFreshFutures_EightTasksShareTheWork_AndSearchesGetMoreWhileThePlanImproves(
        int rounds,
        int improvedIn,
        bool hasGreedy,
        string kinds
    )
    {
        var state = StateOf(Fresh, rounds) with { ImprovedIn = improvedIn };

        Assert.Equal(kinds, Kinds(Next(Fresh, hasGreedy ? state : state with { Greedy = null })));
    }

    [Theory]
    [InlineData(1, 1_000_000, 32, 250)]
    [InlineData(4, 1_000_000, 256, 1280)]
    [InlineData(12, 1_000_000, 3000, 15_000)]
    [InlineData(12, 1_000_000_000, 32, 160)]
    [InlineData(1, 10, 32, 2000)]
    [InlineData(70, 10, 16_384, 81_920)]
    public void Tasks_DoubleUntilTheyTakeSeconds(int rounds, long work, int cuts, int passes)
    {
        var state = StateOf(Fresh, rounds);

        var tasks = Next(Fresh, state with { Relaxations = [state.Relaxations[0] with { Work = work }] });

        Assert.Equal((passes, cuts), (tasks[0].Size, tasks[^1].Size));
        Assert.All(tasks, task => Assert.Equal(cuts, task.RaceFutures));
    }

    [Fact]
    public void ARaceOfManyPlans_IsKeptSmallEnoughToHandIn()
    {
        var state = StateOf(Fresh, 12) with { Candidates = [.. Enumerable.Range(1, 99).Chunk(1)] };

        Assert.Equal(2000, Next(Fresh, state)[0].RaceFutures);
    }

    [Theory]
    [InlineData(2, 2)]
    [InlineData(10, 4)]
    [InlineData(1001, 5)]
    public void FixedSamples_AreEachInOneCluster_WhichRacesOnThem_AndCutsWholeSweeps(int samples, int count)
    {
        var problem = ProblemOf(Plain, samples);

        var clusters = Array.FindAll(Next(problem, StateOf(problem, 2)), task => task.Kind == TaskKind.Cuts);

        Assert.Equal(Enumerable.Range(0, count), clusters.Select(task => task.Place));
        Assert.Equal(Enumerable.Range(0, samples), clusters.SelectMany(task => task.Samples!.Value.Numbers()));
        Assert.All(clusters, task =>
            Assert.Equal((task.Samples!.Value.Count, 0), (task.RaceFutures, task.Size % task.RaceFutures))
        );
        Assert.All(clusters, task => Assert.InRange(task.Size, 62, Math.Max(64, task.RaceFutures)));
    }

    [Fact]
    public void CorridorsAreRebuilt_OnVeryFewSamples_AndARiskKeepsItsSamplesTogether()
    {
        string KindsFor(Problem problem) => Kinds(Next(problem, StateOf(problem, 2)));

        Assert.Equal("4xCorridors 1xSearch 3xCuts", KindsFor(ProblemOf(Plain, samples: 3)));
        Assert.Equal("4xSearch 4xCuts", KindsFor(ProblemOf(Plain, samples: 4)));
        Assert.Equal("4xSearch 1xCuts", KindsFor(ProblemOf(Risky, samples: 3)));
    }

    [Fact]
    public void ALooserRelaxation_TakesMostOfTheCuts_AndRacesNoSampleTwice()
    {
        var fresh = ProblemOf(Plain, dates: 2);
        var onSamples = ProblemOf(Plain, samples: 10, dates: 2);

        Assert.Equal([0, 1, 1, 1], Next(fresh, StateOf(fresh, 2))[4..].Select(task => task.Relaxation));
        Assert.Equal(10, Next(onSamples, StateOf(onSamples, 2)).Sum(task => task.RaceFutures));
    }

    [Fact]
    public void TheGreedyMethod_SearchesOnlyForTheLeastCost()
    {
        var cheapest = ProblemOf(Cheapest);
        string KindsFor(Problem problem, int rounds) =>
            Kinds(Next(problem, StateOf(problem, rounds), Usual with { IsGreedy = true }));

        Assert.Equal(
            ("8xCuts", "1xSearch 7xCuts", "8xCuts"),
            (KindsFor(Fresh, 1), KindsFor(cheapest, 4), KindsFor(cheapest, 5))
        );
    }

    [Theory]
    [InlineData(4, 100_000, "4xSearch 1xCuts")]
    [InlineData(5, 100_000, "1xBranch 1xSearch")]
    [InlineData(5, 200_000, "1xBranch 1xSearch")]
    [InlineData(5, 200_001, "4xSearch 1xCuts")]
    [InlineData(1, 2000, "1xSearch 1xCuts")]
    [InlineData(2, 2000, "1xBranch")]
    public void Branching_WaitsForTheWeights_UnlessItIsQuick_AndNeedsSamplesThatFit(
        int rounds,
        long nodes,
        string kinds
    )
    {
        var problem = ProblemOf(Risky, samples: 10);

        Assert.Equal(kinds, Kinds(Next(problem, StateOf(problem, rounds, nodes: nodes), Branching)));
        Assert.DoesNotContain(
            "Branch",
            Kinds(Next(problem, StateOf(problem, rounds, nodes: nodes), Branching with { HandsOver = true }))
        );
    }

    [Fact]
    public void Branching_SharesItsNodes_Grows_AndHasItsPlanRacedFirst()
    {
        var problem = ProblemOf(Risky, samples: 10);
        var root = Frontier.Root(20, 600);
        var state = StateOf(problem, 7, nodes: 1_000_000) with
        {
            Frontier = Frontier.Merge(root, [root, root, root]).ToBytes(),
            Slices = 2,
            ImprovedIn = 0,
        };
        var must = Branching with { MustBranch = true };

        var tasks = Next(problem, state, must);

        Assert.Equal([new(TaskKind.Branch, 0, 2 * Effort.Second), new(TaskKind.Branch, 1, 2 * Effort.Second)], tasks);
        Assert.Equal(6 * Effort.Second, Next(problem, state with { Slices = 9 }, must)[0].Size);
        Assert.Equal(
            "1xRace",
            Kinds(
                Next(
                    problem,
                    state with
                    {
                        Tasks = tasks,
                        Candidates =
                        [
                            [1],
                        ],
                    },
                    must
                )
            )
        );
    }

    [Theory]
    [InlineData(3, 60, 10_000, 112)]
    [InlineData(3, 60, 100_000, 100)]
    [InlineData(3, 60, 1_000_000, 48)]
    [InlineData(2, 60, 10_000, null)]
    [InlineData(3, 50.5, 10_000, null)]
    public void Replicates_BeginWhereTheCutsLeaveTooWideAGap_AsLargeAsUnseenFuturesAsk(
        int rounds,
        double ceiling,
        long nodes,
        int? samples
    )
    {
        // The plan is 50 below the top, and 8 replicates of n futures can miss a chance of 0.49 / n.
        var tasks = Next(Fresh, StateOf(Fresh, rounds, ceiling: ceiling, nodes: nodes), Branching);

        Assert.Equal(samples, tasks[0].Kind == TaskKind.Replicate ? (int)tasks[0].Size : null);
        Assert.True(
            samples is null || (Kinds(tasks), tasks[7].RaceFutures) == ("8xReplicate", Math.Min(512, 8 * samples.Value))
        );
    }

    [Fact]
    public void Replicates_AreSmaller_WhereTheRelaxationIsFarOff_AndWaitUnderARisk()
    {
        var risky = ProblemOf(Risky);
        var state = StateOf(Fresh, 3, nodes: 10_000);
        var large = ProblemOf(Plain, lots: 501);

        Assert.Equal(
            80,
            Next(Fresh, state with { Relaxations = [state.Relaxations[0] with { Values = new(9, 60, 0) }] }, Branching)[
                0
            ].Size
        );
        Assert.Equal(TaskKind.Search, Next(risky, StateOf(risky, 8), Branching)[0].Kind);
        Assert.Equal(TaskKind.Replicate, Next(risky, StateOf(risky, 9), Branching)[0].Kind);
        Assert.Equal(TaskKind.Replicate, Next(risky, StateOf(risky, 3, nodes: 1000), Branching)[0].Kind);
        var cheapest = ProblemOf(Cheapest);
        Assert.Equal(TaskKind.Search, Next(cheapest, StateOf(cheapest, 3) with { Gaps = [0.34] }, Branching)[0].Kind);
        Assert.Equal(
            TaskKind.Replicate,
            Next(cheapest, StateOf(cheapest, 3) with { Gaps = [0.33] }, Branching)[0].Kind
        );
        Assert.Equal(TaskKind.Search, Next(large, StateOf(large, 3), Branching)[0].Kind);
    }

    [Theory]
    [InlineData(100, 1, 1, 60, 200)]
    [InlineData(1024, 12, 0, 60, 2048)]
    [InlineData(1025, 1, 0, 60, null)]
    [InlineData(100, 13, 0, 60, null)]
    [InlineData(100, 1, 2, 60, null)]
    [InlineData(100, 1, 0, 50.11, 200)]
    [InlineData(100, 1, 0, 50.09, null)]
    public void Replicates_Double_WhileTheyAreOfUseAndAffordable(
        int last,
        int seconds,
        int fruitless,
        double ceiling,
        int? samples
    )
    {
        var state = StateOf(Fresh, 5, ceiling: ceiling) with
        {
            Replicates = new(1, last, seconds * Effort.Second, fruitless),
        };

        Assert.Equal(samples, new ReplicateSchedule(Fresh, Branching).SamplesFor(state));
    }

    [Fact]
    public void TheReplicatesOwnPlans_AreRacedAtLength_OrForTheLeastCostRefined()
    {
        ConsensusTask[] After(Problem problem) =>
            Next(
                problem,
                StateOf(problem, 4) with
                {
                    Tasks = [new(TaskKind.Replicate)],
                    Replicates = new(1, 100, 0, 0),
                    Candidates =
                    [
                        [1],
                        [2],
                    ],
                }
            );

        Assert.Equal(("8xRace", 2400), (Kinds(After(Fresh)), After(Fresh)[0].RaceFutures));
        Assert.Equal("2xSearch 6xRace", Kinds(After(ProblemOf(Cheapest))));
        Assert.Equal(
            [(1, 800), (2, 800)],
            After(ProblemOf(Cheapest))[..2].Select(task => (task.Refines, task.RaceFutures))
        );
    }

    private static ConsensusTask[] Next(Problem problem, ConsensusState state, ConsensusSettings? settings = null) =>
        new IterationSchedule(problem, settings ?? Usual).Next(state);
}
