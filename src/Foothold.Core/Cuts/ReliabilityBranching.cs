namespace Foothold.Core.Cuts;

/// <summary>Picks the lot to branch on, probing each until its pseudo-costs can be trusted (Achterberg, Koch and Martin 2005).</summary>
internal static class ReliabilityBranching
{
    private const int Reliable = 4;
    private const int MostProbes = 8;

    /// <returns>The lot, and bounds for leaving it and for buying it.</returns>
    public static (int Lot, double Without, double With) Choose(CuttingPlanes planes, List<int> fractional, PseudoCosts costs, double cutoff)
    {
        var (point, here) = (planes.Point.ToArray(), planes.Bound);
        var typical = costs.Counts.Sum() is > 0 and var seen ? costs.Sums.Sum() / seen : 1;
        var (best, bestMerit, probes) = ((fractional[0], here, here), double.MinValue, 0);
        foreach (var lot in fractional.OrderByDescending(Predicted).ToList())
        {
            var (merit, without, with) = (Predicted(lot), here, here);
            if (probes < MostProbes && Math.Min(costs.Counts[2 * lot], costs.Counts[(2 * lot) + 1]) < Reliable)
            {
                probes++;
                (without, with) = (planes.Probe(lot, 0, cutoff), planes.Probe(lot, 1, cutoff));
                costs.Record(2 * lot, point[lot], here - Math.Max(without, cutoff));
                costs.Record((2 * lot) + 1, 1 - point[lot], here - Math.Max(with, cutoff));
                if (Math.Min(without, with) <= cutoff)
                {
                    return (lot, without, with);
                }

                merit = Merit(here - without, here - with);
            }

            if (merit > bestMerit)
            {
                (best, bestMerit) = ((lot, without, with), merit);
            }
        }

        return best;

        double Predicted(int lot) => Merit(costs.Predict(2 * lot, point[lot], typical), costs.Predict((2 * lot) + 1, 1 - point[lot], typical));

        double Merit(double one, double other) => Math.Max(one, 1e-3 * (here - cutoff)) * Math.Max(other, 1e-3 * (here - cutoff));
    }
}
