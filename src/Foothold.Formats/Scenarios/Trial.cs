using Foothold.Core.Cascades;
using Foothold.Core.Decisions;

namespace Foothold.Formats.Scenarios;

/// <summary>How one future turns out for a species on given land, in the terms that a review warns about.</summary>
/// <param name="Spread">Whether any patch ever colonised another.</param>
/// <param name="Work">Occupied patches times years.</param>
internal readonly record struct Trial(double Value, bool DiedOut, bool Spread, long Work)
{
    /// <param name="habitable">By patch of the solver's.</param>
    public static Trial Follow(
        Expansion expansion,
        int species,
        int horizon,
        IFutures futures,
        int sample,
        bool[] habitable
    )
    {
        var patches = expansion.Landscape.Patches;
        var occupied = Enumerable
            .Range(0, habitable.Length)
            .Where(patch => habitable[patch] && patches[patch].Occupied && patches[patch].Species == species)
            .ToHashSet();
        var targets = new int[habitable.Length];
        var spread = false;
        var work = 0L;
        for (var year = 1; year <= horizon + expansion.Lead; year++)
        {
            var next = new HashSet<int>();
            foreach (var from in occupied)
            {
                foreach (var to in targets.AsSpan(0, futures.Spread(sample, year, from, targets)))
                {
                    spread |= habitable[to] && expansion.OriginalOf(to) != expansion.OriginalOf(from);
                    next.Add(to);
                }
            }

            work += occupied.Count;
            next.RemoveWhere(patch => !habitable[patch]);
            occupied = next;
        }

        return new Trial(
            occupied.Sum(patch => patches[patch].Weight),
            occupied.All(patch => patches[patch].IsOutside),
            spread,
            work
        );
    }
}
