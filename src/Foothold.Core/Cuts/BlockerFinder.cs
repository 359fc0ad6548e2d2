using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Foothold.Core.Cuts;

/// <summary>Finds blockers: sets of lots without any of which a target cannot be reached.</summary>
/// <remarks>
/// Lots are opened one by one, most wanted first. One whose opening would reach the target stays shut and joins the
/// blocker. Each lane follows one target, and only the steps that change are visited.
/// A word has one bit for each lane. Between calls of <see cref="Open"/>, no lane has reached its target, each has
/// reached all that its open gates allow on the way there, and nothing is pending.
/// </remarks>
internal sealed class BlockerFinder(int lots, int mostSteps, Effort effort)
{
    // By lot, the lanes in which it is open. The last is the gate that is always open.
    private readonly Word[] gates = new Word[lots + 1];

    // By step, the lanes that reach it.
    private readonly Word[] reached = new Word[mostSteps];

    // The lanes whose target a step leads to, and the lane whose target it is.
    private readonly Word[] matters = new Word[mostSteps];
    private readonly int[] laneAt = new int[mostSteps];

    // Steps to visit: step i is bit i % 64 of block i / 64, and a shift takes its count modulo 64. A step comes after
    // its inputs, so one ascending sweep visits them all.
    private readonly ulong[] pending = new ulong[(mostSteps / 64) + 1];

    // What opening the lot in hand changed, to be undone in the lanes where it must stay shut.
    private readonly int[] changed = new int[mostSteps];
    private readonly Word[] gained = new Word[mostSteps];
    private readonly List<int>[] found = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new List<int>())];

    /// <summary>A minimal blocker for each of at most 256 targets, which need at least one lot to be reached.</summary>
    /// <param name="order">Every lot.</param>
    /// <returns>Lists that are valid until the next call.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<List<int>> Find(CircuitIndex index, ReadOnlySpan<int> targetSteps, int[] order)
    {
        var steps = index.Steps;
        Array.Clear(gates);
        Array.Clear(reached, 0, steps.Length);
        Array.Clear(matters, 0, steps.Length);
        Array.Fill(laneAt, -1, 0, steps.Length);
        for (var lane = 0; lane < targetSteps.Length; lane++)
        {
            laneAt[targetSteps[lane]] = lane;
            Lanes.Flip(ref matters[targetSteps[lane]], lane);
            found[lane].Clear();
        }

        for (var i = steps.Length - 1; i > 0; i--)
        {
            matters[steps[i].Left] |= matters[i];
            matters[steps[i].Right] |= matters[i];
        }

        reached[0] = Word.AllBitsSet;
        effort.Spend(4L * steps.Length);
        Open(index, lots);
        foreach (var lot in order)
        {
            Open(index, lot);
        }

        return found.AsSpan(0, targetSteps.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(CircuitIndex index, int lot)
    {
        var steps = index.Steps;
        var reached = this.reached;
        var matters = this.matters;
        var pending = this.pending;
        var behind = index.BehindGate(lot);
        gates[lot] = Word.AllBitsSet;
        if (behind.IsEmpty)
        {
            return;
        }

        foreach (var i in behind)
        {
            var waiting = (reached[steps[i].Left] | reached[steps[i].Right]) & matters[i];
            pending[i >> 6] |= (waiting != Word.Zero ? 1UL : 0) << i;
        }

        var hit = Word.Zero;
        var changes = 0;
        for (var block = behind[0] >> 6; block <= (steps.Length - 1) >> 6; block++)
        {
            for (var bits = pending[block]; bits != 0; bits = pending[block])
            {
                var i = (block << 6) + BitOperations.TrailingZeroCount(bits);
                pending[block] = bits & (bits - 1);
                var step = steps[i];
                var arriving = gates[step.Gate] & matters[i] & (reached[step.Left] | reached[step.Right]);
                var fresh = Vector256.AndNot(arriving, reached[i] | hit);
                if (fresh == Word.Zero)
                {
                    continue;
                }

                reached[i] |= fresh;
                changed[changes] = i;
                gained[changes] = fresh;
                changes++;
                if (
                    laneAt[i] is >= 0 and var lane
                    && (Lanes.Parts(ref gained[changes - 1])[lane >> 6] >> lane & 1) != 0
                )
                {
                    var bit = Word.Zero;
                    Lanes.Flip(ref bit, lane);
                    hit |= bit;
                    found[lane].Add(lot);
                }

                foreach (var next in index.After(i))
                {
                    pending[next >> 6] |= 1UL << next;
                }
            }
        }

        effort.Spend((2L * behind.Length) + (25L * changes));
        gates[lot] = ~hit;
        for (var i = 0; i < changes && hit != Word.Zero; i++)
        {
            reached[changed[i]] ^= gained[i] & hit;
        }
    }
}
