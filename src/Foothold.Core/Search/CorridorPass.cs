using System.Runtime.CompilerServices;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Core.Search;

/// <summary>
/// Finds the cheapest corridor to every site in one future, given a toll for each lot. For one thread.
/// </summary>
/// <remarks>A lot that a corridor meets twice is charged twice unless in a row, which is near enough.</remarks>
internal sealed class CorridorPass(Problem problem, Effort effort)
{
    private const int NoStop = -1;

    private readonly SiteMap map = problem.Map;
    private readonly LiveLinks links = new();
    private readonly SiteSet arrivals = new(problem.Map.Sites);

    // By site: its stop in the latest year, and the best stop that leads to it in the next.
    private readonly int[] stopOf = new int[problem.Map.Sites];
    private readonly int[] offers = [.. Enumerable.Repeat(NoStop, problem.Map.Sites)];
    private readonly int[] sites = new int[problem.Map.Sites];
    private Stop[] stops = new Stop[1024];
    private int stopCount;
    private int siteCount;

    /// <summary>The sites that are within reach at the horizon.</summary>
    public ReadOnlySpan<int> Targets => sites.AsSpan(0, siteCount);

    public double TollTo(int target) => stops[stopOf[target]].Toll;

    /// <param name="tolls">By lot, and last a 0 for free land.</param>
    /// <param name="most">Dearer corridors are not followed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(IFuture future, double[] tolls, double most)
    {
        stops[0] = new Stop(NoStop, map.Free, 0);
        stopCount = 1;
        foreach (var site in map.Occupied)
        {
            offers[site] = 0;
            arrivals.Add(site);
        }

        Arrive(tolls, most);
        for (var year = 1; year <= problem.Futures.Horizon; year++)
        {
            future.Spread(year, Targets, links);
            var (from, to) = (links.From, links.To);
            for (var i = 0; i < links.Count; i++)
            {
                // Staying put wins a tie, so that a corridor holds no lot that it can do without.
                var offer = stopOf[from[i]];
                var known = offers[to[i]];
                var toll = stops[offer].Toll;
                if (known == NoStop || toll < stops[known].Toll || (from[i] == to[i] && toll <= stops[known].Toll))
                {
                    offers[to[i]] = offer;
                    arrivals.Add(to[i]);
                }
            }

            effort.Spend((6L * links.Count) + (map.Sites / 32) + 50);
            Arrive(tolls, most);
        }
    }

    /// <summary>Adds the lots on the way to a target, bought ones included.</summary>
    public void Trace(int target, HashSet<int> lots)
    {
        for (var stop = stopOf[target]; stop != 0; stop = stops[stop].Before)
        {
            if (stops[stop].Lot != map.Free)
            {
                lots.Add(stops[stop].Lot);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Arrive(double[] tolls, double most)
    {
        var arrived = arrivals.Drain();
        if (stopCount + arrived.Length > stops.Length)
        {
            Array.Resize(ref stops, 2 * (stopCount + arrived.Length));
        }

        siteCount = 0;
        foreach (var site in arrived)
        {
            var before = offers[site];
            offers[site] = NoStop;
            var lot = map.SoleLots[site] == SiteMap.Several ? Cheapest(map.LotsOf(site), tolls) : map.SoleLots[site];
            if (lot == map.Free || lot == stops[before].Lot)
            {
                stopOf[site] = before;
                sites[siteCount++] = site;
            }
            else if (stops[before].Toll + tolls[lot] is var toll && toll <= most)
            {
                stops[stopCount] = new Stop(before, lot, toll);
                stopOf[site] = stopCount++;
                sites[siteCount++] = site;
            }
        }
    }

    private static int Cheapest(ReadOnlySpan<int> lots, double[] tolls)
    {
        var cheapest = lots[0];
        foreach (var lot in lots)
        {
            cheapest = tolls[lot] < tolls[cheapest] ? lot : cheapest;
        }

        return cheapest;
    }

    /// <summary>
    /// A lot on a corridor, the stop before it, and the tolls up to and with it. Stop 0 is the start.
    /// </summary>
    private readonly record struct Stop(int Before, int Lot, double Toll);
}
