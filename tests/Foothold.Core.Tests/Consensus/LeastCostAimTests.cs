using Foothold.Core.Consensus;
using Foothold.Core.Cuts;
using Foothold.Core.Problems;
using static Foothold.Core.Tests.Consensus.ConsensusLoopTests;

namespace Foothold.Core.Tests.Consensus;

public sealed class LeastCostAimTests
{
    private static readonly Problem Fresh = ProblemOf(Cheapest, budget: 200);
    private static readonly Aim Aim = Aim.Of(Fresh, new(0.1));

    // The best plan costs 80, and nothing under 40 can do.
    private static ConsensusState Met =>
        StateOf(Fresh, 3, score: 1.2, ceiling: 3) with
        {
            Best = Lots(8),
            CostBound = 40,
        };

    private static ConsensusState Unmet => StateOf(Fresh, 3, score: 0.5, ceiling: 3);

    [Fact]
    public void TheCheapestPlanThatIsShownToMeetTheTargets_Wins()
    {
        var before = Met with { Candidates = [Lots(9), Lots(7), Lots(6), Lots(5)] };

        var state = Gather(Fresh, before, (new(TaskKind.Race), new() { Race = Sure(2000, 1.2, 2, 1.1, 1.05, 1.001) }));

        Assert.Equal(Lots(6), state.Best);
        Assert.Equal((60, 40, 1 / 3.0), (state.History[^1].Value, state.History[^1].Bound, state.History[^1].TrueGap));
    }

    [Fact]
    public void UntilOneDoes_TheNearestWins_AndNoCostIsStated()
    {
        var state = Gather(
            Fresh,
            Unmet with
            {
                Candidates = [Lots(2), Lots(9)],
            },
            (new(TaskKind.Race), new() { Race = Sure(2000, 0.5, 0.6, 0.9) })
        );

        Assert.Equal(Lots(9), state.Best);
        Assert.Equal((null, null), (state.History[^1].Value, state.History[^1].Bound));

        var met = Gather(
            Fresh,
            state with
            {
                Candidates = [Lots(10)],
            },
            (new(TaskKind.Race), new() { Race = Sure(2000, 0.9, 1.1) })
        );
        Assert.Equal([1], met.Gaps);
    }

    [Fact]
    public void APlanThatIsCheaperThanTheBound_UndoesIt()
    {
        Assert.Equal(0, Aim.WithBest(Met, Lots(3)).CostBound);
        Assert.Equal(40, Aim.WithBest(Met, Lots(4)).CostBound);
        Assert.Equal(40, Aim.WithBest(Unmet with { CostBound = 40 }, Lots(3)).CostBound);
    }

    [Fact]
    public void ACut_RulesOutEveryBudgetAtWhichItStaysBelowTheTargets()
    {
        // Six lots give 0.9, and seven 1.05.
        var state = Gather(Fresh, Met, (new(TaskKind.Cuts) { Budget = 60 }, new() { Cuts = Batch(Fresh, 0.15f) }));

        Assert.InRange(state.CostBound, 69.99, 70);
        Assert.Equal(0, Gather(Fresh, Unmet, (new(TaskKind.Cuts), new() { Cuts = Batch(Fresh, 0.15f) })).CostBound);
    }

    [Theory]
    [InlineData(9.9, 72)]
    [InlineData(10, 40)]
    public void Branching_RulesOutTheBudgetThatItTried_AndNoOther(double bound, double costBound)
    {
        var problem = ProblemOf(Cheapest, samples: 10, budget: 200);
        var before = StateOf(problem, 5, score: 1.2, ceiling: 3) with { Best = Lots(8), CostBound = 40 };

        var state = Gather(
            problem,
            before,
            (new(TaskKind.Branch) { Budget = 72 }, new() { Frontier = Frontier.Root(20, bound).ToBytes() })
        );

        Assert.Equal((costBound, 3), (state.CostBound, state.Evidence.Ceiling));
    }

    [Theory]
    [InlineData(0.9, 0.9, 70)]
    [InlineData(1.0, 0.9, 62.5)]
    [InlineData(0.9, 1.0, 55)]
    public void Replicates_RuleOutTheHighestOfTheirBudgets_BelowWhichAllAreTooLow(
        double first,
        double second,
        double costBound
    )
    {
        var task = new ConsensusTask(TaskKind.Replicate, 0, 2000) { Budget = 70 };
        var one = (
            task,
            new ConsensusOutput { Replicate = new(Aim.BudgetsOf(Met, task), [first, second, 0.8, 0.7], [], 0) }
        );

        Assert.Equal(costBound, Gather(Fresh, Met, [.. Enumerable.Repeat(one, 8)]).CostBound, 1e-9);
    }

    [Fact]
    public void Budgets_LieBetweenTheBoundAndTheBestPlan()
    {
        double BudgetFor(ConsensusState state, TaskKind kind, int place = 0) => Aim.BudgetFor(state, new(kind, place));

        Assert.Equal(
            (72, 60, 72),
            (
                BudgetFor(Met, TaskKind.Branch),
                BudgetFor(Met, TaskKind.Cuts),
                BudgetFor(Met with { CostBound = 70 }, TaskKind.Cuts)
            )
        );
        Assert.Equal((78, 76), (BudgetFor(Met, TaskKind.Search), BudgetFor(Met, TaskKind.Search, 1)));
        Assert.Equal(
            (62.7, 72),
            (
                Math.Round(BudgetFor(Met, TaskKind.Replicate), 1),
                BudgetFor(StateOf(Fresh, 3, 1, 3) with { Best = Lots(8) }, TaskKind.Replicate)
            )
        );
        Assert.Equal(
            (20, 40),
            (
                BudgetFor(Met with { CostBound = 10 }, TaskKind.Cuts),
                BudgetFor(Met with { CostBound = 0 }, TaskKind.Cuts)
            )
        );
        Assert.Equal(72, BudgetFor(Met with { Replicates = new(1, 48, 0, 0) }, TaskKind.Replicate));
        Assert.Equal(25, BudgetFor(Unmet with { Rounds = 1 }, TaskKind.Search), 1e-6);
        Assert.True(
            double.IsInfinity(BudgetFor(Unmet, TaskKind.Search))
                && double.IsInfinity(BudgetFor(Unmet with { Rounds = 1 }, TaskKind.Cuts))
        );
    }

    [Fact]
    public void ItEnds_WithinTheGapOfCost_OrOnceTheTargetsAreOutOfReach()
    {
        Assert.Equal(
            (true, false),
            (Aim.IsReached(Met with { CostBound = 72 }), Aim.IsReached(Met with { CostBound = 71.9 }))
        );
        Assert.False(Aim.IsReached(StateOf(Fresh, 9, score: 0.99, ceiling: 1.01)));
        Assert.True(Aim.IsReached(StateOf(Fresh, 3, score: 0.85, ceiling: 0.9)));
        Assert.Equal(
            (false, true),
            (Aim.IsReached(StateOf(Fresh, 4, 0.5, 0.9)), Aim.IsReached(StateOf(Fresh, 5, 0.5, 0.9)))
        );
    }

    private static int[] Lots(int count) => [.. Enumerable.Range(0, count)];
}
