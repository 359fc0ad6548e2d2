using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Foothold.Core.Markets;

namespace Foothold.Core.Relaxation;

/// <summary>
/// Keeps a fractional plan within a market's rows and groups as it moves, by a price on each. For one thread.
/// </summary>
internal sealed class RowPrices
{
    private const int Attempts = 12;
    private const double Precision = 1e-4;

    private readonly Market market;
    private readonly int[] placeOfGroup;

    // By row and then group: its lots that take part, each with its share of the row, and what those may sum to.
    private readonly List<(int Lot, float Share)>[] members;
    private readonly double[] limits;

    /// <param name="start">See <see cref="Multipliers.Prices"/>. Null for none.</param>
    public RowPrices(Market market, double[]? start)
    {
        this.market = market;
        var groups = market.Groups;
        limits = [.. market.Rows.Select(row => row.Most / row.Size), .. groups.Select(_ => 1.0)];
        members = Array.ConvertAll(limits, _ => new List<(int, float)>());
        Prices = [.. start ?? new double[limits.Length]];
        Charges = new double[market.Lots];
        placeOfGroup = new int[market.Lots];
        foreach (var (place, group) in groups.Index())
        {
            placeOfGroup[group[0]] = market.Rows.Length + place;
        }
    }

    public double[] Prices { get; }

    /// <summary>By lot that takes part: what it pays at these prices.</summary>
    public double[] Charges { get; }

    /// <summary>From now on the lot takes part.</summary>
    public void Add(int lot)
    {
        foreach (var (row, amount) in market.Table.Of(lot))
        {
            Join(row, (float)(amount / market.Rows[row].Size));
        }

        if (placeOfGroup[market.FirstOfGroup[lot]] is > 0 and var place)
        {
            Join(place, 1);
        }

        void Join(int row, float share)
        {
            members[row].Add((lot, share));
            Charges[lot] += Prices[row] * share;
        }
    }

    /// <summary>Gives the budget a price to start from, if nothing has one.</summary>
    public void Begin(double price)
    {
        if (!Prices.AsSpan().ContainsAnyExcept(0))
        {
            Prices[0] = price;
            members[0].ForEach(member => Charges[member.Lot] = price * member.Share);
        }
    }

    /// <summary>
    /// Moves each price in turn until its row is just met, or the price is 0. The budget has the last word.
    /// </summary>
    /// <param name="levels">By lot. Each falls by its rate for every unit that it is charged more.</param>
    /// <returns>The work that it took.</returns>
    public long Settle(double[] levels, double[] rates)
    {
        var work = 0L;
        for (var row = Prices.Length - 1; row >= 0; row--)
        {
            Set(row, PriceThatMeets(row, levels, rates), levels, rates);
            work += 10L * members[row].Count;
        }

        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(int row, double price, double[] levels, double[] rates)
    {
        var rise = price - Prices[row];
        Prices[row] = price;
        foreach (var (lot, share) in rise == 0 ? [] : CollectionsMarshal.AsSpan(members[row]))
        {
            levels[lot] -= rates[lot] * rise * share;
            Charges[lot] += rise * share;
        }
    }

    // Newton's method, kept between prices that are known to be too low and too high.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double PriceThatMeets(int row, double[] levels, double[] rates)
    {
        var price = Prices[row];
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            // How fast the use falls with the price: now, and if no lot were stuck at 0 or 1.
            var excess = -limits[row];
            var fall = 0.0;
            var steepest = 0.0;
            foreach (var (lot, share) in CollectionsMarshal.AsSpan(members[row]))
            {
                var level = levels[lot] - (rates[lot] * (price - Prices[row]) * share);
                excess += share * double.MinNative(1, double.MaxNative(0, level));
                fall += level is > 0 and < 1 ? rates[lot] * share * share : 0;
                steepest += rates[lot] * share * share;
            }

            if (Math.Abs(excess) < Precision || (excess < 0 && price == 0) || steepest == 0)
            {
                break;
            }

            (low, high) = excess > 0 ? (price, high) : (low, price);
            var guess = Math.Max(0, price + (excess / (fall > 0 ? fall : steepest / (1 << attempt))));
            price = guess > low && guess < high ? guess : (low + high) / 2;
        }

        return price;
    }
}
