using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;
using Foothold.Core.Simulation;
using Foothold.Core.Tests.Simulation;

namespace Foothold.Core.Tests.Search;

public sealed class SimulatedSearchTests
{
    // A population on parcel 0 can last only by moving between it and parcel 1, so neither pays alone.
    private static readonly RandomCase Commuters = new(
        new Landscape(
            [.. Enumerable.Range(0, 3).Select(i => new Patch($"t{i}", default, 0, 1, i == 0, [i]))],
            [new("home", 2), new("next", 2), new("far", 1)]
        ),
        [
            new Cascade([
                [new(0, 1)],
                [new(1, 0)],
                [new(0, 1)],
            ]),
        ],
        Horizon: 3,
        Budget: 4,
        MaxParcels: null
    );

    [Fact]
    public void Greedy_StartsFromTheOccupiedLand_WhenNoSingleParcelPays()
    {
        var (problem, future) = PassTests.Open(Commuters);

        var greedy = new GreedySearch(problem, FutureSeries.Fixed(1, _ => future), new Effort(default)).Plan();

        Assert.Equal([0, 1], greedy.Lots);
        Assert.True(greedy.IsFinished);
    }

    [Fact]
    public void Greedy_ThatIsStopped_BuysSomething_AndSaysThatItIsUnfinished()
    {
        var (problem, future) = PassTests.Open(Commuters);

        var greedy = new GreedySearch(
            problem,
            FutureSeries.Fixed(1, _ => future),
            new Effort(new(canceled: true))
        ).Plan();

        Assert.Equal([0], greedy.Lots);
        Assert.False(greedy.IsFinished);
    }

    [Fact]
    public void IdleLots_Go_WithNoLossOfValue()
    {
        var dropped = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 1) with { Budget = 1e12, MaxParcels = null };
            var (problem, future) = PassTests.Open(test);
            var all = problem.Market.Everything;

            var kept = IdleLots.Drop(problem, all, FutureSeries.Fixed(1, _ => future), 1, new Effort(default));

            Assert.Equal(test.ValueOf(problem.Market.ParcelsOf(all)), test.ValueOf(problem.Market.ParcelsOf(kept)));
            dropped += all.Length - kept.Length;
        }

        Assert.InRange(dropped, 200, int.MaxValue);
    }

    [Fact]
    public void Corridors_KeepTheRules_AndMostlyFindTheOptimum()
    {
        var optimal = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 1);
            var (problem, future) = PassTests.Open(test);

            var lots = new CorridorRebuilding(problem, [future], 1, new Effort(default)).Improve([], 300_000);

            var plan = problem.Market.ParcelsOf(lots);
            Assert.True(test.Allows(plan), $"seed {seed}");
            optimal += test.ValueOf(plan) >= test.Optimum() * (1 - 1e-9) ? 1 : 0;
        }

        Assert.InRange(optimal, 180, 200);
    }
}
