using Foothold.Core.Landscapes;
using Foothold.Core.Markets;

namespace Foothold.Core.Tests;

/// <summary>Markets with every kind of limit, and a check of a plan that shares no code with them.</summary>
internal static class RandomMarket
{
    public static Market Draw(Random random, int parcels)
    {
        var dates = 1 + random.Next(3);
        var costs = Enumerable.Range(0, parcels).Select(_ => (double)random.Next(0, 20)).ToList();
        var lots = costs.SelectMany(cost =>
            Enumerable.Range(0, dates).Select(date => new Parcel("", cost) { Date = date, IsFurtherChoice = date > 0 })
        );
        var budget = Math.Ceiling(costs.Sum() * (0.2 + (0.4 * random.NextDouble())));
        double[] earlier = [.. Enumerable.Range(1, dates - 1).Select(date => Math.Floor(budget * date / dates))];
        var market = new Market(
            new Landscape([], [.. lots]),
            budget,
            random.Next(2) == 0 ? 1 + random.Next(parcels) : null,
            earlier
        );
        return random.Next(3) == 0 ? market : WithConditions(market, random);
    }

    /// <summary>With a row from below and one of both signs, which some plan just meets.</summary>
    public static Market WithConditions(Market market, Random random)
    {
        var example = market.Fill(market.Everything.OrderBy(_ => random.Next()));
        var amounts = Array.ConvertAll(market.Everything, _ => (double)random.Next(0, 5));
        var balance = Array.ConvertAll(market.Everything, _ => (double)random.Next(-2, 3));
        Row[] rows =
        [
            Row.AtLeast("habitat", lot => amounts[lot], Math.Floor(0.8 * example.Sum(lot => amounts[lot]))),
            new("balance", lot => balance[lot], example.Sum(lot => balance[lot]) + random.Next(2)),
        ];
        return market.With(rows[..(1 + random.Next(2))], example);
    }

    public static bool Keeps(Market market, int[] plan) =>
        market.Rows.All(row => plan.Sum(row.UseOf) <= row.Most)
        && market.Groups.All(group => group.Intersect(plan).Count() <= 1);

    public static IEnumerable<int[]> Subsets(Market market) =>
        Enumerable
            .Range(0, 1 << market.Lots)
            .Select(bits => Array.FindAll(market.Everything, lot => (bits >> lot & 1) == 1));
}
