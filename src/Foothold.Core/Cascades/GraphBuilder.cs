using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Foothold.Core.Cascades;

/// <summary>Collects the nodes of a <see cref="CascadeGraph"/> in order, starting with node 0 in place.</summary>
internal sealed class GraphBuilder
{
    private readonly List<int> gates = [CascadeGraph.Open];
    private readonly List<int> starts = [0, 0];
    private readonly List<int> edges = [];
    private readonly List<double> weights = [0];

    public int GateOf(int node) => gates[node];

    /// <summary>Valid until the next node is added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Before(int node) => CollectionsMarshal.AsSpan(edges)[starts[node]..starts[node + 1]];

    public int Add(int gate, List<int> before)
    {
        gates.Add(gate);
        edges.AddRange(CollectionsMarshal.AsSpan(before));
        starts.Add(edges.Count);
        weights.Add(0);
        return gates.Count - 1;
    }

    public void RemoveLast()
    {
        var node = gates.Count - 1;
        CollectionsMarshal.SetCount(edges, starts[node]);
        gates.RemoveAt(node);
        weights.RemoveAt(node);
        starts.RemoveAt(node + 1);
    }

    public void AddWeight(int node, double weight) => weights[node] += weight;

    public CascadeGraph Build() => new([.. gates], [.. starts], [.. edges], [.. weights]);

    /// <summary>The graph without the nodes that lead to nothing of value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CascadeGraph BuildPruned()
    {
        var useful = new bool[gates.Count];
        for (var node = gates.Count - 1; node > 0; node--)
        {
            if (useful[node] |= weights[node] > 0)
            {
                foreach (var before in Before(node))
                {
                    useful[before] = true;
                }
            }
        }

        var kept = new GraphBuilder();
        kept.AddWeight(0, weights[0]);
        var renamed = new int[gates.Count];
        var scratch = new List<int>();
        for (var node = 1; node < gates.Count; node++)
        {
            if (useful[node])
            {
                scratch.Clear();
                foreach (var before in Before(node))
                {
                    scratch.Add(renamed[before]);
                }

                kept.AddWeight(renamed[node] = kept.Add(gates[node], scratch), weights[node]);
            }
        }

        return kept.Build();
    }
}
