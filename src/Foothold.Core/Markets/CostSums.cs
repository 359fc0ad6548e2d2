using System.Numerics;

namespace Foothold.Core.Markets;

/// <summary>
/// What a set of costs can sum to. A relaxation would spend the rest of a budget on part of a parcel.
/// </summary>
internal static class CostSums
{
    // Relative. The first forgives how a cost was stored, the second how thousands of them add up.
    private const double Rounding = 1e-14;
    private const double Slack = 1e-10;

    // Every sum is listed only while that takes under a millisecond or so.
    private const double MostTableWork = 2e7;
    private const int MostDecimals = 6;

    /// <summary>At most <paramref name="funds"/>, and enough for every choice of costs that those pay for.</summary>
    public static double RoundDown(double funds, double[] costs)
    {
        var affordable = Array.FindAll(costs, cost => cost > 0 && cost <= funds);
        if (affordable.Length == 0 || CommonUnit(affordable) is not { } unit)
        {
            return funds;
        }

        var units = Math.Floor(funds / unit * (1 + Slack));
        if (units * affordable.Length <= MostTableWork)
        {
            units = GreatestSum(affordable.Select(cost => (int)Math.Round(cost / unit)), (int)units);
        }

        return Math.Min(funds, units * unit * (1 + Slack));
    }

    // Costs are written in decimals, or are multiples of the least, as on cells of one size and price.
    private static double? CommonUnit(double[] costs)
    {
        var least = costs.Min();
        if (AreMultiples(costs, least))
        {
            return least;
        }

        for (var decimals = 0; decimals <= MostDecimals; decimals++)
        {
            var step = Math.Pow(10, -decimals);
            if (AreMultiples(costs, step))
            {
                return step * costs.Aggregate(0L, (divisor, cost) => Divisor(divisor, (long)Math.Round(cost / step)));
            }
        }

        return null;
    }

    private static bool AreMultiples(double[] costs, double unit) =>
        Array.TrueForAll(costs, cost =>
            cost / unit is < 1e12 and var times && Math.Abs(times - Math.Round(times)) <= Rounding * times
        );

    private static long Divisor(long one, long other) => other == 0 ? one : Divisor(other, one % other);

    // Bit s of `sums` says whether some of the costs so far add up to s.
    private static long GreatestSum(IEnumerable<int> costs, int most)
    {
        var sums = BigInteger.One;
        var mask = (BigInteger.One << (most + 1)) - 1;
        foreach (var cost in costs.TakeWhile(_ => sums.GetBitLength() <= most))
        {
            sums = (sums | (sums << cost)) & mask;
        }

        return sums.GetBitLength() - 1;
    }
}
