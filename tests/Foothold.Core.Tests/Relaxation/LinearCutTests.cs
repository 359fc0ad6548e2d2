using Foothold.Core.Mip;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Relaxation;

public sealed class LinearCutTests
{
    [Fact]
    public void Maximum_IsThatOfTheLinearProgram_WithACap_Dates_Groups_AndRowsFromBelow()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var market = RandomMarket.Draw(random, parcels: 4 + random.Next(30));
            var cut = new LinearCut(3, [.. market.Costs.Select(_ => (float)random.Next(0, 30))], Cap: 1e9);

            using var solver = Scip.Create("GLOP");
            var shares = Array.ConvertAll(market.Everything, lot =>
                solver.MakeNumVar(0, market.Affords(lot) ? 1 : 0, "")
            );
            Array.ForEach(market.Rows, row =>
                FlowModel.AddRow(solver, shares, market.Everything.Select(row.UseOf), row.Most)
            );
            Array.ForEach(market.Groups, group =>
                FlowModel.AddRow(solver, group.Select(lot => shares[lot]), group.Select(_ => 1.0), 1)
            );
            Array.ForEach(market.Everything, lot => solver.Objective().SetCoefficient(shares[lot], cut.Slopes[lot]));
            solver.Objective().SetMaximization();
            solver.Solve();

            var optimum = 3 + solver.Objective().Value();
            Assert.InRange(cut.Maximum(market), optimum - 1e-9, optimum + 1e-3);
            Assert.Equal(2, (cut with { Cap = 2 }).Maximum(market), 1e-9);
        }
    }

    [Fact]
    public void Mean_IsWeighted_AndRoundsItsSlopesUp()
    {
        var mean = LinearCut.Mean([(new LinearCut(4, [1, 2], 10), 1), (new LinearCut(14, [8, 2], 20), 9)]);

        Assert.Equal((13, 2, 19), (mean.Constant, mean.Slopes[1], mean.Cap));
        Assert.All(Enumerable.Range(1, 50), count =>
            Assert.InRange(LinearCut.OfSums(0, [1], 1, count).Slopes[0], 1.0 / count, 1.000001 / count)
        );
    }

    [Fact]
    public void Pooling_OnFixedSamples_WeighsEachClusterByItsSize_HoweverOftenItWasCut()
    {
        var point = new RelaxedPoint([0], [0], 0);
        CutBatch Batch(float slope, int cuts, int samples) =>
            new(new(0, [slope], 99), point, new([slope], new([1], [])), new Moments(cuts, 0, 0), Moments.None)
            {
                Samples = samples,
            };
        CutBatch[] batches = [Batch(8, 90, samples: 1), Batch(4, 10, samples: 3)];

        var pooled = new PooledCuts(point, new LinearCut(99, [99], 99), [0]).With(batches);
        var multipliers = Multipliers.After(null, batches);

        Assert.Equal((0, 5, 100), (pooled.Cut.Constant, pooled.Cut.Slopes[0], Math.Round(pooled.EffectiveCuts, 6)));
        Assert.Equal([0.75f, -0.25f], multipliers.Clusters!.Select(cluster => cluster[0]));
        Assert.Equal([6], multipliers.Prices);
    }

    [Theory]
    [InlineData(2.39, true, 2.3)]
    [InlineData(2.3999999999, true, 2.4)]
    [InlineData(2.39, false, 2.39)]
    public void Bound_FallsToTheNextWholeValue_ButNeverForARoundingError(double bound, bool isWhole, double rounded) =>
        Assert.Equal(rounded, WholeValues.RoundDown(bound, samples: 10, isWhole));
}
