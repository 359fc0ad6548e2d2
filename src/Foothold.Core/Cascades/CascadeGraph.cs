namespace Foothold.Core.Cascades;

/// <summary>
/// A cascade as the solver sees it: an acyclic graph in which a node is reached if its gate is open and some
/// predecessor is reached. Node 0 is always reached, and every node comes after its predecessors.
/// </summary>
/// <param name="Gates">The lot that each node needs, or <see cref="Open"/>.</param>
/// <param name="Starts">
/// Where each node's predecessors begin in <paramref name="Edges"/>, and where the last node's end.
/// </param>
/// <param name="Weights">What reaching each node is worth.</param>
internal sealed record CascadeGraph(int[] Gates, int[] Starts, int[] Edges, double[] Weights)
{
    public const int Open = -1;

    public int Nodes => Gates.Length;

    public ReadOnlySpan<int> Before(int node) => Edges.AsSpan(Starts[node], Starts[node + 1] - Starts[node]);

    /// <summary>The plain evaluator: one plan, one node at a time.</summary>
    public double ValueOf(bool[] bought)
    {
        var reached = new bool[Nodes];
        reached[0] = true;
        var value = Weights[0];
        for (var node = 1; node < Nodes; node++)
        {
            if (Gates[node] != Open && !bought[Gates[node]])
            {
                continue;
            }

            foreach (var before in Before(node))
            {
                reached[node] |= reached[before];
            }

            value += reached[node] ? Weights[node] : 0;
        }

        return value;
    }

    public static CascadeGraph Read(BinaryReader reader)
    {
        var builder = new GraphBuilder();
        var nodes = reader.Read7BitEncodedInt();
        builder.AddWeight(0, reader.ReadDouble());
        var before = new List<int>();
        for (var node = 1; node < nodes; node++)
        {
            var gate = reader.Read7BitEncodedInt() - 1;
            var header = reader.Read7BitEncodedInt();
            before.Clear();
            for (var i = 0; i < header >> 1; i++)
            {
                before.Add(node - reader.Read7BitEncodedInt());
            }

            builder.AddWeight(builder.Add(gate, before), (header & 1) == 1 ? reader.ReadDouble() : 0);
        }

        return builder.Build();
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Nodes);
        writer.Write(Weights[0]);
        for (var node = 1; node < Nodes; node++)
        {
            writer.Write7BitEncodedInt(Gates[node] + 1);
            writer.Write7BitEncodedInt((Before(node).Length << 1) | (Weights[node] > 0 ? 1 : 0));
            foreach (var before in Before(node))
            {
                writer.Write7BitEncodedInt(node - before);
            }

            if (Weights[node] > 0)
            {
                writer.Write(Weights[node]);
            }
        }
    }
}
