using Foothold.Core.Validation;
using MathNet.Numerics.Distributions;

namespace Foothold.Core.Tests.Validation;

public sealed class RiskShareTests
{
    [Fact]
    public void AllLooksOfARun_TogetherTakeFivePercentAtMost()
    {
        var looks = Enumerable.Range(1, 100_000);

        var total = looks.Sum(look =>
            RiskShare.OfCeiling(look).Chance + RiskShare.OfRaces(look).Chance + RiskShare.OfReplicates(look).Chance
        );

        Assert.InRange(total + RiskShare.OfValidation.Chance, 0.049, 1 - RiskShare.Confidence);
    }

    // Values of 0 and 1 are the most skewed that a range allows, and their chance of a miss can be summed exactly.
    [Theory]
    [InlineData(8, 0.025)]
    [InlineData(30, 0.005)]
    [InlineData(384, 0.0125)]
    [InlineData(2000, 0.0001)]
    public void ALimit_FailsNoMoreOftenThanItsShare_WhateverTheChanceOfAPrize(int futures, double chance)
    {
        var risk = new RiskShare(chance);
        Moments Seen(int hits) => new(futures, (double)hits / futures, (double)hits * (futures - hits) / futures);
        for (var hits = 0; hits < futures; hits++)
        {
            // A true mean just past the limit is missed whenever so few hits are seen.
            var upper = risk.UpperLimit(Seen(hits), highest: 1);
            Assert.True(Binomial.CDF(upper, futures, hits) <= chance * (1 + 1e-6), $"{hits} hits: {upper}");
            Assert.Equal(1 - upper, risk.LowerLimit(Seen(futures - hits)), 1e-9);
        }
    }

    [Fact]
    public void TheInterval_OverFewDrawsOfTheParameters_CoversTheMeanOverAllOfThem()
    {
        // A future's value is that of its pair of draws, plus a little luck. The true mean is 10.
        var random = new Random(3);
        var trials = Enumerable
            .Range(0, 200)
            .Select(_ =>
            {
                double[] pairs = [.. Enumerable.Range(0, 8).Select(_ => Normal.Sample(random, 10, 1))];
                int[] pairOf = [.. Enumerable.Range(0, 500).Select(_ => random.Next(pairs.Length))];
                var values = Array.ConvertAll(pairOf, pair => Normal.Sample(random, pairs[pair], 1));
                return (
                    Widened: new Estimator([new(pairs.Length, pairOf)]).Mean(values),
                    Plain: Statistics.Estimate(values)
                );
            })
            .ToList();

        Assert.InRange(trials.Count(trial => trial.Widened is { Low: < 10, High: > 10 }), 185, 199);
        Assert.InRange(trials.Count(trial => trial.Plain is { Low: < 10, High: > 10 }), 0, 120);
    }
}
