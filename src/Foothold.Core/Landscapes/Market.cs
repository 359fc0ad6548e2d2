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
    public Market(Landscape landscape, double budget, int? maxParcels = null)
    {
        parcels = landscape.ParcelsThatAre(ParcelStatus.Available);
        required = landscape.ParcelsThatAre(ParcelStatus.Required);
        Costs = [.. parcels.Select(p => landscape.Parcels[p].Cost)];

        // Forgives rounding alone, so that 0.1 + 0.2 fits 0.3.
        var rounding = Math.Min(budget * 1e-13, 5e-7);
        Allowance = Math.Max(0, budget + rounding - required.Sum(p => landscape.Parcels[p].Cost));
        Funds = CostSums.RoundDown(Allowance, Costs);
        MostLots = Math.Clamp((maxParcels ?? int.MaxValue) - required.Length, 0, Lots);
    }

    public int Lots => Costs.Length;

    public double[] Costs { get; }

    /// <summary>What is left of the budget after the required parcels.</summary>
    public double Allowance { get; }

    /// <summary>The same, less any part that no plan can spend.</summary>
    public double Funds { get; }

    public int MostLots { get; }

    public int[] Everything => [.. Enumerable.Range(0, Lots)];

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
    public bool Allows(ReadOnlySpan<int> plan) => plan.Length <= MostLots && CostOf(plan) <= Funds;

    /// <summary>A plan near a fractional point: its lots from the largest share down, as far as they fit.</summary>
    public int[] Round(double[] point) =>
        Fill(Everything.Where(lot => point[lot] > 1e-6).OrderByDescending(lot => point[lot]));

    /// <summary>Buys lots in the order given, passing over those that no longer fit.</summary>
    public int[] Fill(IEnumerable<int> preferred)
    {
        var plan = new List<int>();
        var left = Funds;
        foreach (var lot in preferred)
        {
            if (plan.Count < MostLots && Costs[lot] <= left)
            {
                plan.Add(lot);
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
}
