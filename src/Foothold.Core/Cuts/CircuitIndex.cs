using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Cuts;

/// <summary>A circuit indexed forwards: by the step that feeds a step, and by the gate that guards it.</summary>
internal sealed class CircuitIndex
{
    private readonly int[] afterStarts;
    private readonly int[] after;
    private readonly int[] gateStarts;
    private readonly int[] gated;

    public CircuitIndex(Circuit circuit, int lots)
    {
        var steps = Steps = circuit.Steps;
        (afterStarts, after) = Index(steps.Length, 2 * steps.Length, Input, 2);
        (gateStarts, gated) = Index(lots + 1, steps.Length, i => steps[i].Gate, 1);

        // Each step has two inputs, left and then right. A right one that repeats the left is left out, as -1.
        int Input(int input)
        {
            var step = steps[input / 2];
            var right = step.Right == step.Left ? -1 : step.Right;
            return input % 2 == 0 ? step.Left : right;
        }
    }

    public Circuit.Step[] Steps { get; }

    public ReadOnlySpan<int> After(int step) =>
        after.AsSpan(afterStarts[step], afterStarts[step + 1] - afterStarts[step]);

    public ReadOnlySpan<int> BehindGate(int gate) =>
        gated.AsSpan(gateStarts[gate], gateStarts[gate + 1] - gateStarts[gate]);

    // A counting sort of the steps after step 0, each of which has `perStep` keys; a key of -1 is left out.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Steps) Index(int keys, int items, Func<int, int> keyOf, int perStep)
    {
        var starts = new int[keys + 2];
        for (var i = perStep; i < items; i++)
        {
            starts[keyOf(i) + 2] += keyOf(i) < 0 ? 0 : 1;
        }

        for (var key = 2; key < starts.Length; key++)
        {
            starts[key] += starts[key - 1];
        }

        var steps = new int[starts[^1]];
        for (var i = perStep; i < items; i++)
        {
            if (keyOf(i) is >= 0 and var key)
            {
                steps[starts[key + 1]++] = i / perStep;
            }
        }

        return (starts, steps);
    }
}
