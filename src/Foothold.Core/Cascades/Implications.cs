using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Foothold.Core.Cascades;

/// <summary>Proves that every plan which reaches one node of a growing graph reaches another.</summary>
/// <remarks>
/// A node's signature says which of 256 random plans reach it. Signatures refute nearly all false claims at once
/// and steer the proof of the rest. They never prove anything: a claim is accepted only on a derivation.
/// </remarks>
internal sealed class Implications
{
    // A proof that takes more steps is given up, which only leaves the graph a little larger.
    private const int MostSteps = 50;
    private readonly GraphBuilder graph;
    private readonly Word[] lotSignatures;
    private readonly Word[] signatures;
    private readonly int[][] needs;
    private readonly int[] assumed;
    private int steps;

    public Implications(GraphBuilder graph, Word[] lotSignatures, int mostNodes)
    {
        this.graph = graph;
        this.lotSignatures = lotSignatures;
        signatures = new Word[mostNodes];
        needs = new int[mostNodes][];
        assumed = new int[lotSignatures.Length];
        signatures[0] = Word.AllBitsSet;
        needs[0] = [];
    }

    /// <summary>
    /// Random plans that buy from half to nearly all of the lots, since sparser ones reach no deep node.
    /// </summary>
    public static Word[] DrawSignatures(int lots)
    {
        var random = new SplitMix(1);
        var words = new Word[lots];
        for (var lot = 0; lot < lots; lot++)
        {
            words[lot] = Vector256.Create(Dense(1), Dense(2), Dense(2), Dense(3));
        }

        return words;

        ulong Dense(int draws) => draws == 0 ? 0 : random.Next() | Dense(draws - 1);
    }

    public Word SignatureOf(int node) => signatures[node];

    /// <summary>The lots without which a node cannot be reached, ascending.</summary>
    public int[] NeedsOf(int node) => needs[node];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Register(int node, int[] needed)
    {
        var signature = Word.Zero;
        foreach (var before in graph.Before(node))
        {
            signature |= signatures[before];
        }

        signatures[node] = signature & SignatureOfGate(graph.GateOf(node));
        needs[node] = needed;
    }

    /// <summary>
    /// True only if every plan that opens <paramref name="gate"/> and reaches <paramref name="node"/> reaches
    /// <paramref name="other"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Holds(int node, int other, int gate = CascadeGraph.Open)
    {
        steps = MostSteps;
        Assume(gate, 1);
        var holds = Follows(node, other, SignatureOfGate(gate));
        Assume(gate, -1);
        return holds;
    }

    private Word SignatureOfGate(int gate) => gate == CascadeGraph.Open ? Word.AllBitsSet : lotSignatures[gate];

    private void Assume(int gate, int change)
    {
        if (gate != CascadeGraph.Open)
        {
            assumed[gate] += change;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Follows(int node, int other, Word plans)
    {
        if (node == other || other == 0)
        {
            return true;
        }

        plans &= signatures[node];
        if (Vector256.AndNot(plans, signatures[other]) != Word.Zero || --steps < 0)
        {
            return false;
        }

        // Step back from the later node first, so that the two walks can meet.
        return other > node
            ? FollowsIntoOther(node, other, plans) || FollowsFromEachRoute(node, other, plans)
            : FollowsFromEachRoute(node, other, plans) || FollowsIntoOther(node, other, plans);
    }

    // The other's gate is known to be open, and one of its predecessors follows.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FollowsIntoOther(int node, int other, Word plans)
    {
        var gate = graph.GateOf(other);
        if (gate == CascadeGraph.Open || assumed[gate] > 0 || needs[node].AsSpan().Contains(gate))
        {
            foreach (var before in graph.Before(other))
            {
                if (Follows(node, before, plans))
                {
                    return true;
                }
            }
        }

        return false;
    }

    // The other follows whichever predecessor the node was reached by.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FollowsFromEachRoute(int node, int other, Word plans)
    {
        var holds = node != 0;
        Assume(graph.GateOf(node), 1);
        foreach (var before in graph.Before(node))
        {
            holds = holds && Follows(before, other, plans);
        }

        Assume(graph.GateOf(node), -1);
        return holds;
    }
}
