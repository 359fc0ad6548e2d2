using Foothold.Core.Landscapes;
using Foothold.Core.Markets;

namespace Foothold.Core.Tests.Markets;

public sealed class MarketTests
{
    [Fact]
    public void AllowsAndAdmits_AgreeWithEverySubset()
    {
        var neededMore = 0;
        foreach (var market in Markets())
        {
            var subsets = RandomMarket.Subsets(market).ToList();
            var allowed = subsets.FindAll(plan => RandomMarket.Keeps(market, plan));

            Assert.Equal(allowed, subsets.Where(plan => market.Allows(plan)));
            Assert.All(allowed, plan =>
                Assert.True(market.Admits(plan.AsSpan(plan.Length / 2)) && plan.All(market.Affords))
            );
            neededMore += subsets.Count(plan => market.Admits(plan) && !market.Allows(plan));
            Assert.DoesNotContain(subsets, plan => market.CostOf(plan) > market.Funds && market.Admits(plan));
        }

        Assert.InRange(neededMore, 50, int.MaxValue);
    }

    [Fact]
    public void Fill_InAnyOrder_GivesAnAllowedPlan()
    {
        var random = new Random(1);
        foreach (var market in Markets(parcels: 12))
        {
            var order = market.Everything.OrderBy(_ => random.Next()).Take(random.Next(market.Lots));

            Assert.True(RandomMarket.Keeps(market, market.Fill(order)));
        }
    }

    [Fact]
    public void Merged_HasEveryPlanOfTheMarket_InItsFirstLots()
    {
        foreach (var market in Markets())
        {
            var merged = market.Merged();

            Assert.Empty(merged.Groups);
            Assert.All(RandomMarket.Subsets(market).Where(plan => market.Allows(plan)), plan =>
                Assert.True(merged.Allows([.. plan.Select(lot => market.FirstOfGroup[lot])]))
            );
        }
    }

    [Fact]
    public void Dates_MakeGroupsAndRows_AndMergedIsAllTheMoneyNow()
    {
        var market = Dated();

        Assert.Equal(
            [
                [0, 1],
                [2, 3],
            ],
            market.Groups
        );
        Assert.Equal((2, 2), (market.LargestGroup, market.Fullest[1]));
        Assert.Equal([("budget", 10.0), ("date1", 4)], market.Rows.Select(row => (row.Name, Math.Round(row.Most, 6))));
        Assert.Equal((true, false, false), (market.Allows([0, 3]), market.Allows([0, 2]), market.Allows([0, 1])));
        Assert.Equal("budget", Assert.Single(market.Merged().Rows).Name);
        Assert.True(market.Merged().Allows([0, 2]));
    }

    [Fact]
    public void RequiredParcels_TakeMoneyAndPlaces_AndReleasesOnlyMoney()
    {
        Parcel[] parcels =
        [
            new("a", 5, ParcelStatus.Required),
            new("b", 1),
            new("c", 2),
            new("release", 3) { IsRelease = true },
        ];

        var market = new Market(new Landscape([], parcels), 10, maxParcels: 2);

        Assert.Equal((5, 2, 7), (market.Committed, market.BudgetRows, market.FullCostOf([1])));
        Assert.Equal([0, 2, 3], market.ParcelsOf([1, 2]));
        Assert.Equal((true, false), (market.Allows([1, 2]), market.Allows([0, 1])));
        Assert.Equal(1, new Market(new Landscape([], parcels), 10, maxParcels: 3).BudgetRows);
    }

    [Fact]
    public void TheBudget_ForgivesRounding_AndNothingElse()
    {
        Assert.True(Priced(0.3, 0.1, 0.2).Allows([0, 1]));
        Assert.False(Priced(2e9 - 1, 1e9, 1e9).Allows([0, 1]));
    }

    [Fact]
    public void Within_OnlyLowersTheBudget_AndWithoutBarsLots()
    {
        var market = Priced(10, 4, 6, 3);

        Assert.Same(market, market.Within(11));
        Assert.Equal(7, market.Within(8.5).Funds, 1e-6);
        Assert.Equal([1, 2], market.Without(new HashSet<int> { 0 }).Fill([0, 1, 2]));
    }

    [Fact]
    public void Round_BuysTheLargestSharesThatFit_AndNoneWithoutAShare() =>
        Assert.Equal([1, 2], Priced(11, 4, 6, 3, 1).Round([0.2, 0.9, 0.5, 0]));

    [Fact]
    public void Fill_MeetsARowFromBelow_WithWhatGivesMostForItsCost_AndWhatWasWantedAnyway()
    {
        double[] habitat = [0, 3, 3, 3, 3];
        var market = Priced(9, 4, 2, 3, 5, 9).With([Row.AtLeast("habitat", lot => habitat[lot], 5)], fallback: [2, 3]);

        Assert.Equal([0, 1, 2], market.Fill([0]));
        Assert.Equal([1, 3], market.Fill([3]));
    }

    [Fact]
    public void ABasket_SaysWhatIsBroken_AndWhichLotsHelp()
    {
        var basket = new Basket(Dated(), [0]);
        Assert.Equal((false, false, true), (basket.Fits(1), basket.Fits(2), basket.Fits(3)));
        Assert.False(basket.IsOverBudget || basket.BreaksConditions || basket.IsEasedBy(0));

        basket.Add(2);
        Assert.Equal(
            (false, true, true, false),
            (basket.IsOverBudget, basket.BreaksConditions, basket.IsEasedBy(2), basket.IsEasedBy(1))
        );

        basket.Change(2, -1);
        basket.Add(1);
        Assert.Equal((true, true, 2), (basket.BreaksConditions, basket.IsEasedBy(1), Math.Round(basket.Money, 6)));

        basket.Change(0, -1);
        Assert.False(basket.BreaksConditions);
        Assert.True(new Basket(Priced(5, 3, 3), [0, 1]).IsOverBudget);
        Assert.True(new Basket(new Market(new Landscape([], [new("a", 0), new("b", 0)]), 5, 1), [0, 1]).IsOverBudget);
    }

    [Fact]
    public void BudgetShares_LeanOnTheRowThatIsOverdrawn_AndCreditARowThatIsShort()
    {
        var market = Dated().With([Row.AtLeast("habitat", lot => lot == 3 ? 2 : 0, 2)], fallback: [3]);
        var budget = new BudgetShares(market);
        Assert.Equal([0.7, 0.2, 1.05, 0.3], budget.Shares.Select(share => Math.Round(share, 6)));
        Assert.Equal([0, 0, 0, 1], budget.Credits);

        // This point spends 100% of the budget and 250% of the first date's money, and has no habitat.
        for (var step = 0; step < 100; step++)
        {
            budget.Follow(market.Everything, [1, 0, 1, 0]);
        }

        Assert.Equal(1, budget.Shares[0], 0.02);
        Assert.InRange(budget.Shares[1], 1e-4, 0.01);
        Assert.InRange(budget.Credits[3], 10, double.MaxValue);
    }

    private static Market Priced(double budget, params double[] costs) =>
        new(new Landscape([], [.. costs.Select(cost => new Parcel("", cost))]), budget);

    // Parcels of 4 and 6, each at two dates. 4 comes at the first.
    private static Market Dated()
    {
        Parcel[] lots =
        [
            new("a", 4),
            new("a", 4) { Date = 1, IsFurtherChoice = true },
            new("b", 6),
            new("b", 6) { Date = 1, IsFurtherChoice = true },
        ];
        return new Market(new Landscape([], lots), 10, earlier: [4]);
    }

    private static IEnumerable<Market> Markets(int parcels = 3) =>
        Enumerable.Range(0, 100).Select(seed => RandomMarket.Draw(new Random(seed), parcels));
}
