using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;

namespace Foothold.Formats.Scenarios;

/// <summary>How one future turns out on given land, in the terms that a review warns about.</summary>
/// <param name="Spread">Whether any patch ever colonised another.</param>
/// <param name="Work">Occupied patches times years.</param>
internal readonly record struct Trial(double Value, bool DiedOut, bool Spread, long Work)
{
    public static Trial Follow(Landscape landscape, int horizon, IFutures futures, int sample, bool[] habitable)
    {
        var occupied = Enumerable
            .Range(0, habitable.Length)
            .Where(patch => habitable[patch] && landscape.Patches[patch].Occupied)
            .ToHashSet();
        var targets = new int[habitable.Length];
        var spread = false;
        var work = 0L;
        for (var year = 1; year <= horizon; year++)
        {
            var next = new HashSet<int>();
            foreach (var from in occupied)
            {
                foreach (var to in targets.AsSpan(0, futures.Spread(sample, year, from, targets)))
                {
                    spread |= habitable[to] && to != from;
                    next.Add(to);
                }
            }

            work += occupied.Count;
            next.RemoveWhere(patch => !habitable[patch]);
            occupied = next;
        }

        return new Trial(
            occupied.Sum(patch => landscape.Patches[patch].Weight),
            occupied.All(patch => landscape.Patches[patch].IsOutside),
            spread,
            work
        );
    }
}
