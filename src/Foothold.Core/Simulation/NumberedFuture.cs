using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Simulation;

/// <summary>One numbered sample after another, drawn again at each pass and never stored. For one thread.</summary>
internal sealed class NumberedFuture(SiteMap map, IFutures futures) : IFuture
{
    private readonly int[] patches = new int[map.SiteOf.Length];
    private int sample;

    public NumberedFuture At(int number)
    {
        sample = number;
        return this;
    }

    /// <summary>The links come in the order of their sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int year, ReadOnlySpan<int> sites, LiveLinks links)
    {
        links.Count = 0;
        foreach (var site in sites)
        {
            var targets = patches.AsSpan(0, futures.Spread(sample, year, map.PatchOf[site], patches));
            links.Reserve(links.Count + targets.Length);
            foreach (var patch in targets)
            {
                links.From[links.Count] = site;
                links.To[links.Count] = map.SiteOf[patch];
                links.Count += map.SiteOf[patch] == SiteMap.None ? 0 : 1;
            }
        }
    }
}
