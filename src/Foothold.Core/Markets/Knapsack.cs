using System.Runtime.CompilerServices;

namespace Foothold.Core.Markets;

/// <summary>An upper limit on the sum of some gains over any plan that a market allows.</summary>
/// <remarks>
/// With a price on each row, a plan takes the most profitable lot of each group. By weak duality, that profit and the
/// rows' worth make a bound whatever the prices are. The least such bound is the linear program's.
/// </remarks>
/// <param name="gains">By lot.</param>
internal sealed class Knapsack(Market market, float[] gains)
{
    // Uses of rows to read in all: about a fifth of a second. A very large market then leans on the first prices.
    private const long MostWork = 150_000_000;
    private const int FewestTrials = 80;
    private const int TrialsEach = 200;

    private readonly int[] lots = Array.FindAll(market.Everything, lot =>
        (gains[lot] > 0 || market.Table.MeetsSomeRow(lot)) && market.Affords(lot)
    );

    /// <param name="firstPrices">By row: a guess at what the whole of it is worth. Null for none.</param>
    public double Maximum(double[]? firstPrices = null)
    {
        var free = new double[market.Rows.Length];
        var unpriced = BoundAt(free, new double[free.Length]);
        var uses = lots.Sum(lot => 1L + market.Table.Of(lot).Length);
        var trials = (int)Math.Clamp(MostWork / (uses + 1), FewestTrials, TrialsEach * free.Length);
        var step = firstPrices?.Max() is > 0 and var highest ? highest / 10 : unpriced / 4;
        return Math.Min(unpriced, ConvexSearch.Least(BoundAt, firstPrices ?? free, step, trials));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BoundAt(double[] prices, double[] slope)
    {
        // A negative price is on the least that any plan uses, so that every price gives a bound.
        var rows = market.Rows;
        double[] rates = [.. prices.Zip(rows, (price, row) => price / row.Size)];
        double[] left = [.. rows.Select((row, place) => prices[place] < 0 ? market.Table.LeastUses[place] : row.Most)];
        var bound = Vectors.Dot(rates, left);
        var place = 0;
        while (place < lots.Length)
        {
            var group = market.FirstOfGroup[lots[place]];
            var best = -1;
            var most = 0.0;
            for (; place < lots.Length && market.FirstOfGroup[lots[place]] == group; place++)
            {
                double profit = gains[lots[place]];
                foreach (var (row, amount) in market.Table.Of(lots[place]))
                {
                    profit -= rates[row] * amount;
                }

                (best, most) = profit > most ? (lots[place], profit) : (best, most);
            }

            bound += most;
            foreach (var (row, amount) in best < 0 ? [] : market.Table.Of(best))
            {
                left[row] -= amount;
            }
        }

        for (var row = 0; row < rows.Length; row++)
        {
            slope[row] = left[row] / rows[row].Size;
        }

        // The margin covers rounding in the sums.
        return bound + (1e-12 * (Math.Abs(bound) + prices.Sum(Math.Abs)));
    }
}
