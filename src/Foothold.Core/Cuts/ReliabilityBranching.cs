namespace Foothold.Core.Cuts;

/// <summary>
/// Picks the lot to branch on, probing each until its pseudo-costs can be trusted (Achterberg, Koch and Martin 2005).
/// </summary>
internal static class ReliabilityBranching
{
    private const int Reliable = 4;
    private const int MostProbes = 8;

    /// <returns>The lot, and bounds for leaving it and for buying it.</returns>
    public static (int Lot, double Without, double With) Choose(
        CuttingPlanes planes,
        List<int> fractional,
        PseudoCosts costs,
        double cutoff
    )
    {
        var point = planes.Point.ToArray();
        var here = planes.Bound;
        var seen = costs.Counts.Sum();
        var typical = seen > 0 ? costs.Sums.Sum() / seen : 1;
        var best = (fractional[0], here, here);
        var bestMerit = double.MinValue;
        var probes = 0;
        foreach (var lot in fractional.OrderByDescending(Predicted).ToList())
        {
            var merit = Predicted(lot);
            var without = here;
            var with = here;
            var timesSeen = Math.Min(costs.TimesSeen(Fixing.Skip(lot)), costs.TimesSeen(Fixing.Buy(lot)));
            if (probes < MostProbes && timesSeen < Reliable)
            {
                probes++;
                without = planes.Probe(lot, 0, cutoff);
                with = planes.Probe(lot, 1, cutoff);
                costs.Record(Fixing.Skip(lot), point[lot], here - Math.Max(without, cutoff));
                costs.Record(Fixing.Buy(lot), 1 - point[lot], here - Math.Max(with, cutoff));
                if (Math.Min(without, with) <= cutoff)
                {
                    return (lot, without, with);
                }

                merit = Merit(here - without, here - with);
            }

            if (merit > bestMerit)
            {
                best = (lot, without, with);
                bestMerit = merit;
            }
        }

        return best;

        double Predicted(int lot) =>
            Merit(
                costs.Predict(Fixing.Skip(lot), point[lot], typical),
                costs.Predict(Fixing.Buy(lot), 1 - point[lot], typical)
            );

        double Merit(double one, double other) =>
            Math.Max(one, 1e-3 * (here - cutoff)) * Math.Max(other, 1e-3 * (here - cutoff));
    }
}
