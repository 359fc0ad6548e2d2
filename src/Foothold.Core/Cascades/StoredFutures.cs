using System.Runtime.CompilerServices;

namespace Foothold.Core.Cascades;

/// <summary>Futures that the user supplied as cascades.</summary>
internal sealed class StoredFutures(IReadOnlyList<Cascade> cascades) : IFutures
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Spread(int sample, int year, int patch, Span<int> targets)
    {
        var links = cascades[sample].LinksInto(year);

        // A binary search for the patch's first link, in arithmetic, as its branches could not be predicted.
        var first = 0;
        for (var span = links.Length; span > 0; span /= 2)
        {
            var isBefore = (links[first + (span / 2)].From - patch) >> 31;
            first += isBefore & (span - (span / 2));
        }

        var count = 0;
        for (; first < links.Length && links[first].From == patch; first++)
        {
            if (!targets[..count].Contains(links[first].To))
            {
                targets[count++] = links[first].To;
            }
        }

        return count;
    }
}
