using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Cascades;

/// <summary>Follows a future from the occupied patches, across all the land that could be protected.</summary>
internal sealed class CascadeSampler(Landscape landscape, IFutures futures, int horizon)
{
    private readonly bool[] habitable = landscape.ProtectedBy([
        .. landscape.ParcelsThatAre(ParcelStatus.Available),
        .. landscape.ParcelsThatAre(ParcelStatus.Required),
    ]);

    /// <summary>The live links of a sample (from 0) that some plan could use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cascade Draw(int sample)
    {
        var occupied = new bool[habitable.Length];
        for (var patch = 0; patch < occupied.Length; patch++)
        {
            occupied[patch] = habitable[patch] && landscape.Patches[patch].Occupied;
        }

        var next = new bool[habitable.Length];
        var targets = new int[habitable.Length];
        var years = new Link[horizon][];
        var links = new List<Link>();
        for (var year = 1; year <= horizon; year++)
        {
            for (var from = 0; from < occupied.Length; from++)
            {
                if (!occupied[from])
                {
                    continue;
                }

                var live = targets.AsSpan(0, futures.Spread(sample, year, from, targets));
                live.Sort();
                foreach (var to in live)
                {
                    if (habitable[to])
                    {
                        links.Add(new Link(from, to));
                        next[to] = true;
                    }
                }
            }

            years[year - 1] = [.. links];
            links.Clear();
            (occupied, next) = (next, occupied);
            Array.Clear(next);
        }

        return new Cascade(years);
    }
}
