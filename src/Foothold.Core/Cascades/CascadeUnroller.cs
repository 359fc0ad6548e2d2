using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;

namespace Foothold.Core.Cascades;

/// <summary>
/// Turns cascades into graphs of (patch, year) nodes, keeping those on a path from a source to a target.
/// </summary>
internal sealed class CascadeUnroller
{
    private readonly Landscape landscape;
    private readonly int horizon;

    // For each patch, the gates of which any one protects it; none where nothing can.
    private readonly int[][] gates;

    public CascadeUnroller(Landscape landscape, Market market, int horizon)
    {
        this.landscape = landscape;
        this.horizon = horizon;
        var lotOf = market.Everything.ToDictionary(market.ParcelOf);
        var free = landscape.ProtectedBy(market.ParcelsOf([]));
        gates =
        [
            .. landscape.Patches.Select(
                (patch, i) =>
                    free[i]
                        ? [CascadeGraph.Open]
                        : patch.Parcels.Distinct().Where(lotOf.ContainsKey).Select(p => lotOf[p]).ToArray()
            ),
        ];
    }

    /// <summary>By species: what its patches' weights are multiplied by.</summary>
    public Func<int, double> SpeciesWeight { get; init; } = _ => 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CascadeGraph Unroll(Cascade cascade)
    {
        var graph = new GraphBuilder();
        var nodeOf = new int[gates.Length];
        var feeds = new List<int>?[gates.Length];
        for (var patch = 0; patch < gates.Length; patch++)
        {
            nodeOf[patch] =
                landscape.Patches[patch].Occupied && gates[patch].Length > 0 ? AddPatch(graph, patch, [0]) : -1;
        }

        for (var year = 1; year <= horizon; year++)
        {
            foreach (var link in cascade.LinksInto(year))
            {
                if (nodeOf[link.From] >= 0 && gates[link.To].Length > 0)
                {
                    (feeds[link.To] ??= []).Add(nodeOf[link.From]);
                }
            }

            for (var patch = 0; patch < gates.Length; patch++)
            {
                nodeOf[patch] = feeds[patch] is { Count: > 0 } before ? AddPatch(graph, patch, before) : -1;
                feeds[patch]?.Clear();
            }
        }

        for (var patch = 0; patch < gates.Length; patch++)
        {
            if (nodeOf[patch] >= 0)
            {
                graph.AddWeight(
                    nodeOf[patch],
                    landscape.Patches[patch].Weight * SpeciesWeight(landscape.Patches[patch].Species)
                );
            }
        }

        return graph.BuildPruned();
    }

    // A patch with alternative parcels, the paper's A(v), becomes one node for each and an open node that joins them.
    private int AddPatch(GraphBuilder graph, int patch, List<int> before)
    {
        if (gates[patch] is [var only])
        {
            return graph.Add(only, before);
        }

        var alternatives = new List<int>();
        foreach (var gate in gates[patch])
        {
            alternatives.Add(graph.Add(gate, before));
        }

        return graph.Add(CascadeGraph.Open, alternatives);
    }
}
