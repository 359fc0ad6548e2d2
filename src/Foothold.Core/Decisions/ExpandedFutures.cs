using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Decisions;

/// <summary>The species' numbered futures, carried over to the solver's patches and years.</summary>
/// <param name="lossKey">Of the years in which parcels are lost.</param>
internal sealed class ExpandedFutures(Expansion expansion, IReadOnlyList<IFutures> species, ulong lossKey) : IFutures
{
    // The latest few samples' losses. Threads may replace each other's, which only costs time.
    private readonly Tuple<int, int[]>?[] losses = new Tuple<int, int[]>?[61];
    private readonly int[] speciesOf = [.. expansion.Landscape.Patches.Select(patch => patch.Species)];

    public int[] LossYears(int sample)
    {
        if (losses[sample % losses.Length] is not { } known || known.Item1 != sample)
        {
            losses[sample % losses.Length] = known = new(
                sample,
                expansion.Copies.DrawLosses(new SplitMix(SplitMix.Derive(lossKey, (ulong)sample)))
            );
        }

        return known.Item2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Spread(int sample, int year, int patch, Span<int> targets)
    {
        year -= expansion.Lead;
        if (year == 0)
        {
            targets[0] = expansion.StartOf(patch);
            return 1;
        }

        var lossYears = LossYears(sample);
        var count = 0;
        foreach (
            var target in targets[
                ..species[speciesOf[patch]].Spread(sample, year, expansion.OriginalOf(patch), targets)
            ]
        )
        {
            targets[count] = expansion.CopyOf(speciesOf[patch], target, year, lossYears);
            count += targets[count] == Expansion.None ? 0 : 1;
        }

        return count;
    }
}
