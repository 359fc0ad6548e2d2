using System.Numerics;
using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Search;

/// <summary>
/// Values 256 plans in one pass over the samples, one lane a plan. Values are sums over the samples, not means.
/// </summary>
internal sealed class PlanEvaluator(IReadOnlyList<Circuit> samples, int lots, Effort effort)
{
    private readonly Word[] gates = new Word[lots + 1];
    private readonly Word[] reached = new Word[samples.Select(sample => sample.Steps.Length).DefaultIfEmpty(1).Max()];
    private readonly double[] totals = new double[Lanes.Count];

    public double ValueOf(int[] plan) =>
        ValuesNear(
            plan,
            [
                [],
            ]
        )[0];

    public double[] ValuesOf(IReadOnlyList<int[]> plans) => ValuesNear([], plans);

    /// <summary>The value of a plan after each of several changes. A change lists the lots that go in or out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ValuesNear(int[] plan, IReadOnlyList<int[]> changes)
    {
        var values = new double[changes.Count];
        for (var first = 0; first < changes.Count; first += Lanes.Count)
        {
            var count = Math.Min(Lanes.Count, changes.Count - first);
            Array.Clear(gates);
            gates[lots] = Word.AllBitsSet;
            foreach (var lot in plan)
            {
                gates[lot] = Word.AllBitsSet;
            }

            for (var lane = 0; lane < count; lane++)
            {
                foreach (var lot in changes[first + lane])
                {
                    Lanes.Flip(ref gates[lot], lane);
                }
            }

            Array.Clear(totals);
            var common = 0.0;
            foreach (var sample in samples)
            {
                Propagate(sample.Steps, gates, reached);
                common += sample.Certain + Tally(sample.Targets);
                effort.Spend(sample.Steps.Length + (25L * sample.Targets.Length));
            }

            for (var lane = 0; lane < count; lane++)
            {
                values[first + lane] = common + totals[lane];
            }
        }

        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Propagate(Circuit.Step[] steps, Word[] gates, Word[] reached)
    {
        reached[0] = Word.AllBitsSet;
        for (var i = 1; i < steps.Length; i++)
        {
            var step = steps[i];
            reached[i] = gates[step.Gate] & (reached[step.Left] | reached[step.Right]);
        }
    }

    // Neighbouring plans mostly agree on a target, so only the lanes in the minority are visited.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Tally(Circuit.Target[] targets)
    {
        var common = 0.0;
        var sums = totals;
        foreach (var target in targets)
        {
            if (reached[target.Step] == Word.Zero)
            {
                continue;
            }

            var parts = Lanes.Parts(ref reached[target.Step]);
            var most =
                BitOperations.PopCount(parts[0])
                    + BitOperations.PopCount(parts[1])
                    + BitOperations.PopCount(parts[2])
                    + BitOperations.PopCount(parts[3])
                > Lanes.Count / 2;
            var (invert, weight) = most ? (ulong.MaxValue, -target.Weight) : (0UL, target.Weight);
            common += most ? target.Weight : 0;
            for (var part = 0; part < parts.Length; part++)
            {
                for (var bits = parts[part] ^ invert; bits != 0; bits &= bits - 1)
                {
                    sums[(part << 6) + BitOperations.TrailingZeroCount(bits)] += weight;
                }
            }
        }

        return common;
    }
}
