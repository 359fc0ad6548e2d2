using Foothold.Core.Objectives;

namespace Foothold.Core.Tests.Objectives;

public sealed class LinearisationTests
{
    [Fact]
    public void TailMean_CountsAPartOfTheFutureAtItsEdge()
    {
        var tail = new TailMean(0.3);
        double[] values = [9, 1, 7, 4, 8];

        Assert.Equal(2, tail.Terms(values).Average(), 1e-12);
        Assert.Equal(2, Vectors.Dot(tail.Weights(values), values) / values.Length, 1e-12);
    }

    [Theory]
    [InlineData(0.2, 7, false)]
    [InlineData(0.35, 1000, false)]
    [InlineData(0.05, 64, true)]
    public void WeighingInTurn_UsesEachSweepsQuotaExactly_WhateverTheValues(double share, int sweep, bool isFalling)
    {
        var random = new Random(1);
        var weigh = new TailMean(share).WeighInTurn(sweep);

        var weights = Enumerable
            .Range(0, 5 * sweep)
            .Select(future => weigh(isFalling ? -future : random.Next(4)))
            .ToList();

        Assert.All(weights, weight => Assert.InRange(weight, 0, (1 + 1e-9) / share));
        Assert.All(weights.Chunk(sweep), own => Assert.Equal(1, own.Average(), 1e-9));
    }

    [Fact]
    public void WeighingInTurn_ComesNearTheTailItself()
    {
        var random = new Random(2);
        var tail = new TailMean(0.2);
        var weigh = tail.WeighInTurn(tail.Sweep);

        var weighted = Enumerable
            .Range(0, 20 * tail.Sweep)
            .Select(_ => random.NextDouble())
            .Average(value => weigh(value) * value);

        // The worst fifth of uniform numbers has a mean of 0.1.
        Assert.InRange(weighted, 0.097, 0.106);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OnFixedSamples_EverySweepBoundsTheScore_AndTheWeightsCloseInOnIt(bool hasRisk)
    {
        double[][] values =
        [
            [5, 9, 1, 7],
            [8, 6, 9, 7],
        ];
        var objective = new Objective(hasRisk ? new TailMean(0.5) : new Mean(), [1, 1]) { IsBySpecies = true };
        var linearisation = Linearisation.ForCuts(objective, samples: 4, passes: 400, start: null, earlierPasses: 0);
        double Weighted(int sample) =>
            Vectors.Dot(
                linearisation.FactorsFor([values[0][sample], values[1][sample]]),
                [values[0][sample], values[1][sample]]
            );

        var sweeps = Enumerable.Range(0, 100).Select(_ => Enumerable.Range(0, 4).Average(Weighted)).ToList();

        var score = hasRisk ? 3 : 5.5;
        Assert.All(sweeps, bound => Assert.InRange(bound, score, 6.5));
        Assert.Equal(score, sweeps[^1], 0.01);
    }
}
