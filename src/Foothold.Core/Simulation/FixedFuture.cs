using System.Runtime.CompilerServices;
using Foothold.Core.Cascades;

namespace Foothold.Core.Simulation;

/// <summary>A numbered sample, laid out for many passes: its links from every site that some plan reaches.</summary>
internal sealed class FixedFuture : IFuture
{
    // By year from 0: where each site's targets begin, and the targets.
    private readonly int[][] starts;
    private readonly int[][] targets;

    private FixedFuture(int[][] starts, int[][] targets)
    {
        this.starts = starts;
        this.targets = targets;
    }

    public long Bytes => starts.Concat(targets).Sum(year => 4L * year.Length);

    /// <exception cref="OperationCanceledException"><paramref name="stop"/> struck first.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FixedFuture Of(SiteMap map, IFutures futures, int sample, int horizon, CancellationToken stop)
    {
        var future = new FixedFuture(new int[horizon][], new int[horizon][]);
        var reached = new SiteSet(map.Sites);
        var drawn = new NumberedFuture(map, futures).At(sample);
        var links = new LiveLinks();
        Array.ForEach(map.Occupied, reached.Add);
        for (var year = 1; year <= horizon; year++)
        {
            stop.ThrowIfCancellationRequested();
            var starts = new int[map.Sites + 1];
            drawn.Spread(year, reached.Drain(), links);
            for (var i = 0; i < links.Count; i++)
            {
                reached.Add(links.To[i]);
                starts[links.From[i] + 1]++;
            }

            for (var site = 0; site < map.Sites; site++)
            {
                starts[site + 1] += starts[site];
            }

            future.starts[year - 1] = starts;
            future.targets[year - 1] = links.To[..links.Count];
        }

        return future;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int year, ReadOnlySpan<int> sites, LiveLinks links)
    {
        var first = starts[year - 1];
        var all = targets[year - 1];
        links.Reserve(all.Length);
        var (from, to) = (links.From, links.To);
        var count = 0;
        foreach (var site in sites)
        {
            for (var i = first[site]; i < first[site + 1]; i++)
            {
                from[count] = site;
                to[count++] = all[i];
            }
        }

        links.Count = count;
    }
}
