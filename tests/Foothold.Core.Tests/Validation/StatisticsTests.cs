using Foothold.Core.Validation;

namespace Foothold.Core.Tests.Validation;

public sealed class StatisticsTests
{
    [Theory]
    [InlineData(1, 12.7062)]
    [InlineData(2, 4.3027)]
    [InlineData(5, 2.5706)]
    [InlineData(10, 2.2281)]
    [InlineData(30, 2.0423)]
    [InlineData(60, 2.0003)]
    [InlineData(1000, 1.9623)]
    public void Estimate_UsesTheTabulatedQuantiles(int freedom, double quantile)
    {
        // One value of n among zeros has a mean of 1 and a standard error of 1.
        var values = new double[freedom + 1];
        values[0] = values.Length;

        var estimate = Statistics.Estimate(values);

        Assert.Equal(1 + quantile, estimate.High, 1e-4);
        Assert.Equal(1 - quantile, estimate.Low, 1e-4);
    }

    [Fact]
    public void Estimate_OfOneValue_IsAPoint() => Assert.Equal(new Estimate(1, 4, 4, 4), Statistics.Estimate([4]));

    [Fact]
    public void Difference_CancelsSharedLuck() =>
        Assert.Equal(new Estimate(3, 2, 2, 2), Statistics.Difference([3, 50, 902], [1, 48, 900]));

    [Fact]
    public void Proportion_OfNoHits_StillAllowsSomeRisk()
    {
        var risk = Statistics.Proportion(0, 100);

        Assert.Equal((0, 0), (risk.Mean, risk.Low));
        Assert.Equal(0.0370, risk.High, 1e-4);
    }
}
