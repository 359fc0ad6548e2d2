using System.Runtime.CompilerServices;
using Foothold.Core.Markets;

namespace Foothold.Core.Cascades;

/// <summary>
/// Shrinks a cascade's graph without changing the value of any plan that the market allows. It folds what is
/// reached for free into node 0, drops what cannot be afforded and edges that add nothing, and merges equivalent nodes.
/// </summary>
internal sealed class CascadeReducer(Market market)
{
    private const int Unreachable = -1;

    // How many earlier nodes with the same signature are tried as twins.
    private const int MostTwins = 3;
    private readonly Word[] lotSignatures = Implications.DrawSignatures(market.Lots);

    /// <param name="settled">
    /// By lot: bought, ruled out, or (null) still to choose. Only plans that agree keep their value.
    /// </param>
    /// <param name="stop">Gives up, and returns the graph as it is.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CascadeGraph Reduce(CascadeGraph source, bool?[]? settled = null, CancellationToken stop = default)
    {
        var pass = new Pass(market, lotSignatures, source.Nodes);
        var renamed = new int[source.Nodes];
        var before = new List<int>();
        pass.Graph.AddWeight(0, source.Weights[0]);
        for (var node = 1; node < source.Nodes; node++)
        {
            if (stop.IsCancellationRequested)
            {
                return source;
            }

            before.Clear();
            foreach (var old in source.Before(node))
            {
                if (renamed[old] != Unreachable && !before.Contains(renamed[old]))
                {
                    before.Add(renamed[old]);
                }
            }

            var gate = source.Gates[node];
            var bought = gate == CascadeGraph.Open ? true : settled?[gate];
            var gateLeft = bought == true ? CascadeGraph.Open : gate;
            renamed[node] = before.Count == 0 || bought == false ? Unreachable : pass.Place(gateLeft, before);
            if (renamed[node] != Unreachable)
            {
                pass.Graph.AddWeight(renamed[node], source.Weights[node]);
            }
        }

        return pass.Graph.BuildPruned();
    }

    private sealed class Pass
    {
        private readonly Market market;
        private readonly Implications implications;
        private readonly Dictionary<ulong, int> latestBySignature = [];
        private readonly int[] earlierTwin;
        private readonly List<int> needs = [];

        public Pass(Market market, Word[] lotSignatures, int mostNodes)
        {
            this.market = market;
            implications = new Implications(Graph, lotSignatures, mostNodes);
            earlierTwin = new int[mostNodes];
        }

        public GraphBuilder Graph { get; } = new();

        /// <summary>The node that stands for a gate behind these predecessors: an old one if possible.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Place(int gate, List<int> before)
        {
            DropNeedless(gate, before);
            if (
                before is [var only]
                && (gate == CascadeGraph.Open || implications.NeedsOf(only).AsSpan().Contains(gate))
            )
            {
                return only;
            }

            var needed = Needs(gate, before);
            if (!market.Admits(needed))
            {
                return Unreachable;
            }

            var node = Graph.Add(gate, before);
            implications.Register(node, needed);
            var signature = implications.SignatureOf(node);
            var hash = signature[0] + (3 * signature[1]) + (5 * signature[2]) + (7 * signature[3]);
            var twin = earlierTwin[node] = latestBySignature.GetValueOrDefault(hash);
            for (var tried = 0; twin != 0 && tried < MostTwins; tried++, twin = earlierTwin[twin])
            {
                if (implications.Holds(node, twin) && implications.Holds(twin, node))
                {
                    Graph.RemoveLast();
                    return twin;
                }
            }

            return latestBySignature[hash] = node;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void DropNeedless(int gate, List<int> before)
        {
            // Latest first: of two equivalent predecessors the earlier stays, and chains through the years collapse.
            before.Sort();
            for (var i = before.Count - 1; i >= 0; i--)
            {
                for (var j = 0; j < before.Count; j++)
                {
                    if (j != i && implications.Holds(before[i], before[j], gate))
                    {
                        before.RemoveAt(i);
                        break;
                    }
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int[] Needs(int gate, List<int> before)
        {
            needs.Clear();
            foreach (var lot in implications.NeedsOf(before[0]))
            {
                var shared = lot != gate;
                for (var i = 1; shared && i < before.Count; i++)
                {
                    shared = implications.NeedsOf(before[i]).AsSpan().Contains(lot);
                }

                if (shared)
                {
                    needs.Add(lot);
                }
            }

            if (gate != CascadeGraph.Open)
            {
                needs.Insert(~needs.BinarySearch(gate), gate);
            }

            return [.. needs];
        }
    }
}
