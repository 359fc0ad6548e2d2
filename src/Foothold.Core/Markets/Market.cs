using Foothold.Core.Landscapes;

namespace Foothold.Core.Markets;

/// <summary>
/// What may be bought, once conserved, required and excluded parcels are settled. A lot is one way to have an available
/// parcel, or a release; lots are numbered from 0, and inside the solver a plan is an ascending array of them.
/// </summary>
/// <remarks>
/// A plan must keep to every <see cref="Row"/>, and holds at most one lot of each group. So a part of an allowed plan
/// need not be allowed, and nor need the empty plan.
/// </remarks>
internal sealed record Market
{
    private readonly int[] parcels;
    private readonly int[] required;

    /// <param name="budget">
    /// For the whole plan. The required parcels must fit it, and <paramref name="maxParcels"/> too.
    /// </param>
    /// <param name="earlier">
    /// By date but the last: all the money that has come by then. Required parcels are paid at the first.
    /// </param>
    public Market(Landscape landscape, double budget, int? maxParcels = null, IReadOnlyList<double>? earlier = null)
    {
        parcels = landscape.ParcelsThatAre(ParcelStatus.Available);
        required = landscape.ParcelsThatAre(ParcelStatus.Required);
        var lots = Array.ConvertAll(parcels, parcel => landscape.Parcels[parcel]);
        Costs = Array.ConvertAll(lots, lot => lot.Cost);
        Committed = required.Sum(parcel => landscape.Parcels[parcel].Cost);
        Allowance = Spare(budget);
        FirstOfGroup = Everything;
        foreach (var lot in Everything.Where(lot => lots[lot].IsFurtherChoice))
        {
            FirstOfGroup[lot] = FirstOfGroup[lot - 1];
        }

        // A later purchase protects nothing that the first date's does not.
        Fullest = Array.FindAll(Everything, lot => lots[lot].Date == 0);
        var places = Math.Max(0, (maxParcels ?? int.MaxValue) - required.Length);
        Row[] cap =
            places < lots.Count(lot => !lot.IsRelease)
                ? [new("parcels", lot => lots[lot].IsRelease ? 0 : 1, places)]
                : [];
        var byDate = (earlier ?? []).Select(
            (money, date) =>
                new Row($"date{date + 1}", lot => lots[lot].Date <= date ? Costs[lot] : 0, Spendable(money))
        );
        BudgetRows = 1 + cap.Length;
        Rows = [new("budget", lot => Costs[lot], Spendable(budget)), .. cap, .. byDate];
        Table = new RowTable(Rows, Lots);
    }

    public int Lots => Costs.Length;

    public int[] Everything => [.. Enumerable.Range(0, Lots)];

    public double[] Costs { get; }

    /// <summary>What the required parcels cost.</summary>
    public double Committed { get; }

    /// <summary>What the required parcels leave of the budget that it was made with.</summary>
    public double Allowance { get; }

    /// <summary>The same of its present budget, less any part that no plan can spend.</summary>
    public double Funds => Rows[0].Most;

    /// <summary>The budget comes first, and then any cap on parcels.</summary>
    public Row[] Rows { get; private init; }

    /// <summary>How many rows those two make.</summary>
    public int BudgetRows { get; }

    public RowTable Table { get; private init; }

    /// <summary>By lot. The lots of a group follow each other.</summary>
    public int[] FirstOfGroup { get; private init; }

    /// <summary>The groups of more than one lot.</summary>
    public int[][] Groups =>
        [.. Everything.GroupBy(lot => FirstOfGroup[lot]).Select(group => group.ToArray()).Where(all => all.Length > 1)];

    public int LargestGroup => FirstOfGroup.Select((first, lot) => lot - first + 1).DefaultIfEmpty(1).Max();

    /// <summary>Lots that protect all that any plan can. They need not be allowed together.</summary>
    public int[] Fullest { get; }

    /// <summary>A plan that is known to meet the rows from below, for when no other is at hand.</summary>
    public int[] Fallback { get; private init; } = [];

    /// <param name="fallback">See <see cref="Fallback"/>. The new market must allow it.</param>
    public Market With(IEnumerable<Row> rows, int[] fallback) =>
        WithRows([.. Rows, .. rows]) with
        {
            Fallback = fallback,
        };

    public Market Without(IReadOnlySet<int> lots) =>
        With([new("barred", lot => lots.Contains(lot) ? 1 : 0, 0)], Fallback);

    /// <param name="budget">With the required parcels. Only a lower one changes anything.</param>
    public Market Within(double budget) =>
        budget >= Committed + Funds
            ? this
            : this with
            {
                Rows = [Rows[0] with { Most = Spendable(budget) }, .. Rows[1..]],
            };

    /// <summary>
    /// A looser market, where a group's first lot stands for all of it and uses the least of each row that any does.
    /// With dates of money, that is all the money now.
    /// </summary>
    public Market Merged()
    {
        var groups = Groups.ToDictionary(group => group[0]);
        double LeastUse(Row row, int lot) =>
            groups.TryGetValue(lot, out var group) ? group.Min(row.UseOf) : row.UseOf(lot);
        var rows = Rows.Select(row => row with { UseOf = lot => FirstOfGroup[lot] == lot ? LeastUse(row, lot) : 0 });
        var used = rows.Where((row, place) => place < BudgetRows || Everything.Any(lot => row.UseOf(lot) != 0));
        return WithRows([.. used]) with { FirstOfGroup = Everything };
    }

    public int ParcelOf(int lot) => parcels[lot];

    /// <summary>The parcels that a plan buys, required ones included.</summary>
    public int[] ParcelsOf(IEnumerable<int> plan) => [.. plan.Select(ParcelOf).Concat(required).Order()];

    /// <summary>By lot, whether a plan buys it.</summary>
    public bool[] Mask(int[] plan)
    {
        var bought = new bool[Lots];
        Array.ForEach(plan, lot => bought[lot] = true);
        return bought;
    }

    /// <summary>Without the required parcels.</summary>
    public double CostOf(int[] plan) => plan.Sum(lot => Costs[lot]);

    /// <summary>With them.</summary>
    public double FullCostOf(int[] plan) => Committed + CostOf(plan);

    /// <summary>The one test of feasibility. No solver's tolerance has a say in it.</summary>
    public bool Allows(ReadOnlySpan<int> plan) => KeepsToRows(plan, mayBuyMore: false);

    /// <summary>False if no allowed plan can hold all of these lots, which are ascending.</summary>
    public bool Admits(ReadOnlySpan<int> lots) => KeepsToRows(lots, mayBuyMore: true);

    public bool Affords(int lot) => Admits([lot]);

    /// <summary>A plan near a fractional point: its lots from the largest share down, as far as they fit.</summary>
    public int[] Round(double[] point) =>
        Fill(Everything.Where(lot => point[lot] > 1e-6).OrderByDescending(lot => point[lot]));

    /// <summary>
    /// Buys lots in the order given, passing over those that no longer fit. If that leaves a row short, it first buys
    /// what the row needs. The plan is allowed wherever <see cref="Fallback"/> is.
    /// </summary>
    public int[] Fill(IEnumerable<int> preferred)
    {
        int[] order = [.. preferred];
        var plan = Basket.Fill(this, [], order);
        plan = Allows(plan) ? plan : Basket.Fill(this, Basket.Cover(this, plan), order);
        return Allows(plan) ? plan : Basket.Fill(this, Fallback, order);
    }

    private Market WithRows(Row[] rows) => this with { Rows = rows, Table = new RowTable(rows, Lots) };

    // Forgives rounding alone, so that 0.1 + 0.2 fits 0.3.
    private double Spare(double money) => Math.Max(0, money + Math.Min(money * 1e-13, 5e-7) - Committed);

    private double Spendable(double money) => CostSums.RoundDown(Spare(money), Costs);

    private bool KeepsToRows(ReadOnlySpan<int> plan, bool mayBuyMore)
    {
        Span<double> used = stackalloc double[Rows.Length];
        for (var place = 0; place < plan.Length; place++)
        {
            if (place > 0 && FirstOfGroup[plan[place]] == FirstOfGroup[plan[place - 1]])
            {
                return false;
            }

            foreach (var (row, amount) in Table.Of(plan[place]))
            {
                used[row] += mayBuyMore ? Math.Max(0, amount) : amount;
            }
        }

        for (var row = 0; row < used.Length; row++)
        {
            if (used[row] + (mayBuyMore ? Table.LeastUses[row] : 0) > Rows[row].Most)
            {
                return false;
            }
        }

        return true;
    }
}
