namespace Foothold.Core.Landscapes;

/// <summary>
/// The choice that is left once conserved, required and excluded parcels are settled. A lot is an available parcel,
/// numbered from 0; inside the solver a plan is an ascending array of lots.
/// </summary>
internal sealed class Market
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
        Costs = [.. parcels.Select(p => landscape.Parcels[p].Cost)];

        Dates = [.. parcels.Select(p => landscape.Parcels[p].Date)];
        IsRelease = [.. parcels.Select(p => landscape.Parcels[p].IsRelease)];
        Committed = required.Sum(p => landscape.Parcels[p].Cost);
        Allowance = Spare(budget);
        Funds = CostSums.RoundDown(Allowance, Costs);
        var releases = IsRelease.Count(isRelease => isRelease);
        MostParcels = Math.Clamp((maxParcels ?? int.MaxValue) - required.Length, 0, Lots - releases);
        MostLots = MostParcels + releases;
        EarlierFunds = [.. earlier?.Select(money => CostSums.RoundDown(Spare(money), Costs)) ?? []];
        var byDate = EarlierFunds.Select(
            (funds, date) => new Limit([.. Costs.Select((cost, lot) => Dates[lot] <= date ? cost : 0)], funds)
        );
        Limit[] cap =
            releases > 0 && MostLots < Lots
                ? [new(Array.ConvertAll(IsRelease, isRelease => isRelease ? 0.0 : 1), MostParcels)]
                : [];
        Limits = [.. byDate, .. cap];

        // Forgives rounding alone, so that 0.1 + 0.2 fits 0.3.
        double Spare(double money) => Math.Max(0, money + Math.Min(money * 1e-13, 5e-7) - Committed);
    }

    public int Lots => Costs.Length;

    public double[] Costs { get; }

    /// <summary>What is left of the budget after the required parcels.</summary>
    public double Allowance { get; }

    /// <summary>The same, less any part that no plan can spend.</summary>
    public double Funds { get; }

    /// <summary>What the required parcels cost.</summary>
    public double Committed { get; }

    /// <summary>Releases too.</summary>
    public int MostLots { get; }

    public int MostParcels { get; }

    /// <summary>
    /// By lot. A parcel's lots follow each other from date 0 on, and a plan holds one of them at most.
    /// </summary>
    public int[] Dates { get; }

    public bool[] IsRelease { get; }

    /// <summary>By date but the last: the funds for the lots up to it.</summary>
    public double[] EarlierFunds { get; }

    public Limit[] Limits { get; }

    /// <summary>Every parcel and release at the first date. No plan is worth more, in any future.</summary>
    public int[] AllAtOnce => [.. Enumerable.Range(0, Lots).Where(lot => Dates[lot] == 0)];

    public int[] Everything => [.. Enumerable.Range(0, Lots)];

    public int FirstDateOf(int lot) => lot - Dates[lot];

    /// <summary>Whether there is money for the lot by itself.</summary>
    public bool Affords(int lot) => Costs[lot] <= Funds && IsWithinLimits([lot]);

    public int ParcelOf(int lot) => parcels[lot];

    /// <summary>The parcels that a plan buys, required ones included.</summary>
    public int[] ParcelsOf(IEnumerable<int> plan) => [.. plan.Select(ParcelOf).Concat(required).Order()];

    public double CostOf(ReadOnlySpan<int> plan)
    {
        var cost = 0.0;
        foreach (var lot in plan)
        {
            cost += Costs[lot];
        }

        return cost;
    }

    /// <summary>The one test of feasibility. No solver's tolerance has a say in it.</summary>
    public bool Allows(ReadOnlySpan<int> plan) =>
        plan.Length <= MostLots && CostOf(plan) <= Funds && IsWithinLimits(plan);

    /// <summary>A plan near a fractional point: its lots from the largest share down, as far as they fit.</summary>
    public int[] Round(double[] point) =>
        Fill(Everything.Where(lot => point[lot] > 1e-6).OrderByDescending(lot => point[lot]));

    /// <summary>Buys lots in the order given, passing over those that no longer fit.</summary>
    public int[] Fill(IEnumerable<int> preferred)
    {
        var plan = new List<int>();
        var left = Funds;
        var leeway = new Leeway(this, []);
        foreach (var lot in preferred)
        {
            if (plan.Count < MostLots && Costs[lot] <= left && leeway.Fits(lot))
            {
                plan.Add(lot);
                leeway.Change(lot, 1);
                left -= Costs[lot];
            }
        }

        // Summed in another order, the costs can round to a hair more.
        while (!Allows([.. plan.Order()]))
        {
            plan.RemoveAt(plan.Count - 1);
        }

        return [.. plan.Order()];
    }

    private bool IsWithinLimits(ReadOnlySpan<int> plan)
    {
        foreach (var limit in Limits)
        {
            if (limit.UseOf(plan) > limit.Most)
            {
                return false;
            }
        }

        for (var i = 1; i < plan.Length && EarlierFunds.Length > 0; i++)
        {
            if (FirstDateOf(plan[i]) == FirstDateOf(plan[i - 1]))
            {
                return false;
            }
        }

        return true;
    }
}
