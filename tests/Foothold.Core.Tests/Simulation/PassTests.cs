using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;

namespace Foothold.Core.Tests.Simulation;

/// <summary>The passes over one future, against a plain replay of each plan.</summary>
public sealed class PassTests
{
    private static readonly Effort Effort = new(default);

    [Fact]
    public void Marginals_EqualTheChangeFromFlippingEachLot()
    {
        var seen = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var (marginals, exact) = Marginals(RandomCase.Draw(seed, 24), seed);

            Assert.Equal(exact, marginals, (one, other) => Math.Abs(one - other) <= 1e-9 * (1 + one));
            seen += exact.Count(change => change > 0);
        }

        Assert.InRange(seen, 500, int.MaxValue);
    }

    [Fact]
    public void Marginals_OfMoreLotsThanSlots_AreNeverTooHigh_AndLoseLittle()
    {
        var (found, all) = (0.0, 0.0);
        for (var seed = 0; seed < 20; seed++)
        {
            var (marginals, exact) = Marginals(RandomCase.Draw(seed, 150, samples: 1), seed);

            Assert.All(marginals.Zip(exact), pair => Assert.InRange(pair.First, 0, pair.Second + 1e-6));
            found += marginals.Zip(exact).Sum(pair => pair.Second > 1e-6 ? pair.First / pair.Second : 0);
            all += exact.Count(change => change > 1e-6);
        }

        Assert.InRange(found / all, 0.9, 1.000001);
    }

    [Fact]
    public void Scores_EqualTheReplay()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var test = RandomCase.Draw(seed);
            var (problem, future) = Open(test);
            int[][] plans = [.. test.Plans()];
            var values = new double[plans.Length];

            new ScoringPass(problem.Map, test.Horizon, [.. plans.Select(test.LotsOf)], Effort).Run(future, values);

            Assert.All(plans.Zip(values), pair =>
                Assert.Equal(test.Replay(test.Cascades[0], pair.First), pair.Second, 1e-9)
            );
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ACut_IsAboveEveryPlan_AndItsMaximumAboveTheOptimum(bool isQuick)
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var test = RandomCase.Draw(seed, samples: 1);
            var (problem, future) = Open(test);
            var random = new Random(seed);
            double[] point = [.. problem.Market.Costs.Select(_ => Math.Clamp((1.2 * random.NextDouble()) - 0.4, 0, 1))];
            var slopes = new double[problem.Lots];
            var pass = new BlockerPass(problem, isQuick, Effort);

            pass.Run(point, future);
            var constant = pass.AddCut([1], slopes);

            Assert.All(test.Plans(), plan =>
                Assert.True(
                    test.ValueOf(plan) <= constant + test.LotsOf(plan).Sum(lot => slopes[lot]) + 1e-9,
                    $"seed {seed}"
                )
            );
            Assert.True(
                LinearCut.OfSums(constant, slopes, pass.Attainable[0], 1).Maximum(problem.Market) >= test.Optimum(),
                $"seed {seed}"
            );
        }
    }

    [Fact]
    public void ACut_ChargesWhatLiesBeyondABottleneck_ToTheBottleneck()
    {
        // Patch 0 is the reserve, then one patch a year: two for sale, and a conserved one behind them.
        Patch[] patches =
        [
            .. Enumerable.Range(0, 4).Select(i => new Patch($"t{i}", default, 0, i == 3 ? 5 : 0, i == 0, [i % 3])),
        ];
        var landscape = new Landscape(patches, [new("reserve", 0, ParcelStatus.Conserved), new("a", 1), new("b", 1)]);
        var cascade = new Cascade([
            [new(0, 1)],
            [new(1, 2)],
            [new(2, 3)],
        ]);
        var (problem, future) = Open(new RandomCase(landscape, [cascade], 3, 2, null));
        var slopes = new double[2];
        var pass = new BlockerPass(problem, isQuick: false, Effort);

        pass.Run([0.2, 0.7], future);
        var constant = pass.AddCut([1], slopes);

        Assert.Equal((0, 5, 0), (constant, slopes[0], slopes[1]));
    }

    internal static (Problem Problem, IFuture Future) Open(RandomCase test) =>
        (test.Problem, test.Problem.Futures.LaidOut(new(0, 1), CancellationToken.None).Next());

    private static (double[] Found, double[] Exact) Marginals(RandomCase test, int seed)
    {
        var (problem, future) = Open(test);
        var (market, random) = (problem.Market, new Random(seed));
        var plan = Array.FindAll(market.Everything, _ => random.Next(3) > 0);
        var found = new double[market.Lots];
        var pass = problem.Marginals(Effort);
        pass.DealSlots((ulong)seed);

        // Twice, to show that a pass leaves nothing behind.
        pass.Run(market.Mask(market.Everything), future, new double[market.Lots]);
        pass.Run(market.Mask(plan), future, found);

        double Replay(IEnumerable<int> lots) => test.Replay(test.Cascades[0], market.ParcelsOf(lots));
        return (found, [.. market.Everything.Select(lot => Replay(plan.Union([lot])) - Replay(plan.Except([lot])))]);
    }
}
