using Foothold.Core.Markets;

namespace Foothold.Core.Tests.Markets;

public sealed class CostSumsTests
{
    [Theory]
    [InlineData(6.6, 6, new[] { 1.0, 1, 1, 1, 1, 1, 1, 1 })]
    [InlineData(3.9, 2, new[] { 2.0, 5, 2 })]
    [InlineData(1.04, 0.95, new[] { 0.25, 0.7, 0.6 })]
    [InlineData(0.9, 2.0 / 3, new[] { 1.0 / 3, 1.0 / 3, 1.0 / 3 })]
    [InlineData(5, 5, new[] { Math.PI, Math.E })]
    public void Funds_FallToWhatTheCostsCanSumTo(double funds, double expected, double[] costs) =>
        Assert.Equal(expected, CostSums.RoundDown(funds, costs), 1e-8);

    [Fact]
    public void NoPlanThatFitted_IsLost()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var unit = ((double[])[1, 0.1, 0.01, 1.0 / 7, 250, 1e9])[trial % 6];
            double[] costs = [.. Enumerable.Range(0, 6).Select(_ => unit * random.Next(40))];
            double[] sums =
            [
                .. Enumerable.Range(0, 64).Select(bits => costs.Where((_, i) => (bits >> i & 1) == 1).Sum()),
            ];
            var funds = sums[random.Next(64)] + (random.Next(2) * unit * random.NextDouble());

            Assert.InRange(CostSums.RoundDown(funds, costs), sums.Where(sum => sum <= funds).Max(), funds);
        }
    }
}
