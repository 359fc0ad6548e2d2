namespace Foothold.Core.Cascades;

/// <summary>Futures that the user supplied as cascades.</summary>
internal sealed class StoredFutures(IReadOnlyList<Cascade> cascades) : IFutures
{
    public int Spread(int sample, int year, int patch, Span<int> targets)
    {
        var links = cascades[sample].LinksInto(year);
        int low = 0, high = links.Length;
        while (low < high)
        {
            var middle = (low + high) >>> 1;
            (low, high) = links[middle].From < patch ? (middle + 1, high) : (low, middle);
        }

        var count = 0;
        for (; low < links.Length && links[low].From == patch; low++)
        {
            if (!targets[..count].Contains(links[low].To))
            {
                targets[count++] = links[low].To;
            }
        }

        return count;
    }
}
