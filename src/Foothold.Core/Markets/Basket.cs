namespace Foothold.Core.Markets;

/// <summary>
/// A plan under construction, and what it leaves of each row. It guides a search; <see cref="Market.Allows"/> has the
/// last word.
/// </summary>
internal sealed class Basket
{
    // In a cover, a lot that was wanted anyway counts for this share of its cost.
    private const double WantedDiscount = 0.1;

    private readonly Market market;
    private readonly double[] left;

    // By a group's first lot: how many of its lots are held.
    private readonly int[] held;
    private int repeats;

    public Basket(Market market, int[] plan)
    {
        this.market = market;
        left = Array.ConvertAll(market.Rows, row => row.Most);
        held = new int[market.Lots];
        Array.ForEach(plan, Add);
    }

    public double Money => left[0];

    /// <summary>Of money or of parcels. Giving up any lot helps with that.</summary>
    public bool IsOverBudget => left[0] < 0 || left[market.BudgetRows - 1] < 0;

    /// <summary>A group or a further row is broken. Only some lots can help with that.</summary>
    public bool BreaksConditions => repeats > 0 || left.Skip(market.BudgetRows).Any(rest => rest < 0);

    /// <summary>Adds to some lots those of an order that fit in their turn.</summary>
    public static int[] Fill(Market market, int[] start, int[] order)
    {
        var basket = new Basket(market, start);
        List<int> plan = [.. start];
        foreach (var lot in order.Where(basket.Fits))
        {
            basket.Add(lot);
            plan.Add(lot);
        }

        // Summed in another order, the costs can round to a hair more.
        while (plan.Count > start.Length && !market.Admits([.. plan.Order()]))
        {
            plan.RemoveAt(plan.Count - 1);
        }

        return [.. plan.Order()];
    }

    /// <summary>Lots that meet the rows from below, if it finds any: those that give most for their cost.</summary>
    public static int[] Cover(Market market, int[] wanted)
    {
        var basket = new Basket(market, []);
        var isWanted = market.Mask(wanted);
        double Price(int lot) => (market.Costs[lot] + double.Epsilon) * (isWanted[lot] ? WantedDiscount : 1);
        var useful = market.Everything.Where(Helps).OrderBy(lot => Price(lot) / basket.ShortfallMetBy(lot));
        List<int> cover = [];
        foreach (var lot in useful.Where(Helps))
        {
            basket.Add(lot);
            cover.Add(lot);
        }

        return [.. cover];

        bool Helps(int lot) => basket.ShortfallMetBy(lot) > 0 && basket.Fits(lot);
    }

    /// <summary>False for a lot that is held already.</summary>
    public bool Fits(int lot)
    {
        foreach (var (row, amount) in market.Table.Of(lot))
        {
            if (amount > Math.Max(0, left[row]))
            {
                return false;
            }
        }

        return held[market.FirstOfGroup[lot]] == 0;
    }

    /// <summary>Whether giving up a lot of the plan would help with <see cref="BreaksConditions"/>.</summary>
    public bool IsEasedBy(int lot)
    {
        var isEased = held[market.FirstOfGroup[lot]] > 1;
        foreach (var (row, amount) in market.Table.Of(lot))
        {
            isEased |= row >= market.BudgetRows && amount > 0 && left[row] < 0;
        }

        return isEased;
    }

    public void Add(int lot) => Change(lot, 1);

    /// <param name="count">1 to buy the lot, and -1 to give it up.</param>
    public void Change(int lot, int count)
    {
        foreach (var (row, amount) in market.Table.Of(lot))
        {
            left[row] -= count * amount;
        }

        var before = held[market.FirstOfGroup[lot]];
        held[market.FirstOfGroup[lot]] += count;
        repeats += Math.Max(0, before + count - 1) - Math.Max(0, before - 1);
    }

    // In shares of the rows that are still short.
    private double ShortfallMetBy(int lot)
    {
        var met = 0.0;
        foreach (var (row, amount) in market.Table.Of(lot))
        {
            met += Math.Max(0, -Math.Max(amount, left[row])) / market.Rows[row].Size;
        }

        return met;
    }
}
