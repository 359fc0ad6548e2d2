using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Search;

namespace Foothold.Core.Tests.Search;

public sealed class SearchTests
{
    [Fact]
    public void ValuesOf_AgreesWithThePlainEvaluator_InEveryLane()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var test = RandomCase.Draw(seed, mostParcels: 11) with { Budget = 1e11 };
            var (circuits, market) = (test.Circuits(), test.Market);
            var plans = test.Plans().Take(600).Select(test.LotsOf).ToList();

            var values = new PlanEvaluator(circuits, market.Lots, new Effort(default)).ValuesOf(plans);

            foreach (var (plan, value) in plans.Zip(values))
            {
                bool[] bought = [.. market.Everything.Select(plan.Contains)];
                Assert.Equal(circuits.Sum(circuit => circuit.Graph.ValueOf(bought)), value, 1e-8);
            }
        }
    }

    [Fact]
    public void Improve_BuysTheSteppingStoneThatGreedyMisses()
    {
        // Lot 0 is worth 2. Lot 1 is worthless, and the only way to lot 2, worth 5.
        var market = new Market(new Landscape([], [new("a", 1), new("b", 1), new("c", 1)]), 2);
        var graph = new CascadeGraph([CascadeGraph.Open, 0, 1, 2], [0, 0, 1, 2, 3], [0, 0, 2], [0, 2, 0, 5]);
        var (objective, effort) = (new SampleObjective([new Circuit(graph, 3)], market), new Effort(default));
        var local = new LocalSearch(objective, effort);

        var greedy = local.Climb(local.Greedy());

        Assert.Equal([0], greedy.Lots);
        Assert.Equal([1, 2], new CorridorSearch(objective, local, effort, 1).Improve(greedy, 10, Effort.Second).Lots);
    }

    [Fact]
    public void Trim_KeepsTheValue_AndLeavesNoIdleLot()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var test = RandomCase.Draw(seed) with { Budget = 1e11, MaxParcels = null };
            var local = new LocalSearch(new SampleObjective(test.Circuits(), test.Market), new Effort(default));
            var everything = local.Score(test.Market.Everything);

            var trimmed = local.Trim(everything);

            Assert.Equal(everything.Score, local.Score(trimmed.Lots).Score, 1e-8);
            Assert.All(trimmed.Lots, lot =>
                Assert.True(local.Score([.. trimmed.Lots.Except([lot])]).Score < trimmed.Score)
            );
        }
    }
}
