using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Planning;

namespace Foothold.Core.Tests.Planning;

public sealed class ThresholdTests
{
    [Fact]
    public void Settle_BuysInOrderOfVotes_AndFreesWhatDoesNotFit() =>
        Assert.Equal(
            [null, true, null, false, null],
            Thresholds.Settle([0.9, 1, 0.89, 0.1, 0.11], 0.9, MarketOf(1, 1, 1, 1, 1, 1))
        );

    [Fact]
    public void Allows_ForgivesRounding_ButNotOneInABillion()
    {
        Assert.True(MarketOf(0.3, 0.1, 0.2).Allows([0, 1]));
        Assert.False(MarketOf(1e9, 1e9, 1).Allows([0, 1]));
    }

    private static Market MarketOf(double budget, params double[] costs) =>
        new(new Landscape([], [.. costs.Select(cost => new Parcel("p", cost))]), budget);
}
