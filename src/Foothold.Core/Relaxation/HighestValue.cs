using Foothold.Core.Simulation;

namespace Foothold.Core.Relaxation;

/// <summary>What the map can hold: no plan within the budget is worth more, in any future.</summary>
internal static class HighestValue
{
    /// <param name="factors">By species: what its weights are multiplied by. Null for 1.</param>
    public static double Of(PlanSpace space, double[]? factors = null) =>
        Math.Min(LinearCut.OfAllSites(space.Map, factors).Maximum(space.Market), OfEverything(space.Map, factors));

    /// <summary>The same whatever the budget.</summary>
    public static double OfEverything(SiteMap map, double[]? factors = null) =>
        map.CopiesByPatch().Sum(copies => map.Weights[copies[0]] * (factors?[map.SpeciesOf[copies[0]]] ?? 1));

    /// <summary>The factors that count one species alone.</summary>
    public static double[] Alone(int species, int count) =>
        [.. Enumerable.Range(0, count).Select(other => other == species ? 1.0 : 0)];
}
