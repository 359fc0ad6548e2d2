using Foothold.Core.Markets;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Core.Relaxation;

/// <summary>What the map can hold: no allowed plan is worth more, in any future.</summary>
internal sealed class HighestValue(Problem problem)
{
    private readonly Market market = problem.Relaxations[^1].Market;

    /// <summary>By measure: the cut that counts each protected patch as occupied.</summary>
    public LinearCut[] Cuts { get; } = CutsOf(problem.Relaxations[^1].Map);

    public double[] ByMeasure => field ??= Array.ConvertAll(Cuts, HighestIn(market));

    public double Score => ByMeasure.Min();

    /// <summary>By measure, for a budget that may be lower.</summary>
    public double[] Within(double budget) =>
        market.Within(budget) is var less && less.Funds < market.Funds
            ? Array.ConvertAll(Cuts, HighestIn(less))
            : ByMeasure;

    private static Converter<LinearCut, double> HighestIn(Market market) =>
        cut => Math.Min(cut.Cap, cut.Maximum(market));

    private static LinearCut[] CutsOf(SiteMap map)
    {
        var constants = new double[map.Measures];
        var caps = new double[map.Measures];
        var slopes = Array.ConvertAll(caps, _ => new double[map.Lots]);
        foreach (var copies in map.CopiesByPatch())
        {
            var measure = map.MeasureOf[copies[0]];
            var weight = map.Weights[copies[0]];
            var isFree = copies.Any(site => map.SoleLots[site] == map.Free);
            caps[measure] += weight;
            constants[measure] += isFree ? weight : 0;
            foreach (var lot in isFree ? [] : copies.SelectMany(site => map.LotsOf(site).ToArray()).Distinct())
            {
                slopes[measure][lot] += weight;
            }
        }

        return [.. caps.Select((cap, measure) => LinearCut.OfSums(constants[measure], slopes[measure], cap, 1))];
    }
}
