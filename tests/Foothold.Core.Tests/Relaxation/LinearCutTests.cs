using Foothold.Core.Landscapes;
using Foothold.Core.Mip;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Relaxation;

public sealed class LinearCutTests
{
    [Fact]
    public void Maximum_IsThatOfTheLinearProgram_WithAndWithoutACapOnParcels()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            Parcel[] parcels = [.. Enumerable.Range(0, 8).Select(i => new Parcel($"{i}", random.Next(0, 20)))];
            var market = new Market(
                new Landscape([], parcels),
                random.Next(5, 60),
                seed % 2 == 0 ? random.Next(1, 6) : null
            );
            var cut = new LinearCut(3, [.. parcels.Select(_ => (float)random.Next(0, 30))]);

            using var solver = Scip.Create("GLOP");
            var shares = Array.ConvertAll(market.Costs, cost => solver.MakeNumVar(0, cost <= market.Funds ? 1 : 0, ""));
            FlowModel.AddRow(solver, shares, market.Costs, market.Funds);
            FlowModel.AddRow(solver, shares, shares.Select(_ => 1.0), market.MostLots);
            Array.ForEach(market.Everything, lot => solver.Objective().SetCoefficient(shares[lot], cut.Slopes[lot]));
            solver.Objective().SetMaximization();
            solver.Solve();

            var optimum = 3 + solver.Objective().Value();
            Assert.InRange(cut.Maximum(market), optimum - 1e-9, optimum + 1e-3);
        }
    }

    [Fact]
    public void Mean_IsWeighted_AndRoundsItsSlopesUp()
    {
        var mean = LinearCut.Mean([(new LinearCut(4, [1, 2]), 1), (new LinearCut(14, [8, 2]), 9)]);

        Assert.Equal((13, 2), (mean.Constant, mean.Slopes[1]));
        Assert.All(Enumerable.Range(1, 50), count =>
            Assert.InRange(LinearCut.OfSums(0, [1], count).Slopes[0], 1.0 / count, 1.000001 / count)
        );
    }

    [Fact]
    public void Pooling_OnFixedSamples_WeighsEachClusterByItsSize_HoweverOftenItWasCut()
    {
        var point = new RelaxedPoint([0], [0], 0, 0, 0);
        CutBatch Batch(float slope, int cuts) => new(new LinearCut(0, [slope]), point, new Moments(cuts, 0, 0), 0, 0);

        var pooled = new PooledCuts(point, new LinearCut(99, [99])).With([Batch(8, 90), Batch(4, 10)], [1, 3]);

        Assert.Equal((0, 5, 100), (pooled.Cut.Constant, pooled.Cut.Slopes[0], Math.Round(pooled.EffectiveCuts, 6)));
        Assert.Equal(0, pooled.Multipliers![0][0] + (3 * pooled.Multipliers[1][0]));
    }

    [Theory]
    [InlineData(2.39, true, 2.3)]
    [InlineData(2.3999999999, true, 2.4)]
    [InlineData(2.39, false, 2.39)]
    public void Bound_FallsToTheNextWholeValue_ButNeverForARoundingError(double bound, bool isWhole, double rounded) =>
        Assert.Equal(rounded, WholeValues.RoundDown(bound, samples: 10, isWhole));
}
