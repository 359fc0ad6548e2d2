using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>For each patch, the others from the nearest on. Safe for many threads.</summary>
internal sealed class PatchPairs
{
    // A fit holds 24 bytes for each.
    private const int MostPairs = 4_000_000;
    private const int Probes = 64;

    private readonly Position[] positions;
    private readonly IReadOnlyList<Neighbour[]>? given;
    private readonly PatchGrid? grid;
    private readonly (int[] To, float[] Distances)?[] lists;

    /// <param name="given">Null for straight lines.</param>
    public PatchPairs(IReadOnlyList<Patch> patches, IReadOnlyList<Neighbour[]>? given)
    {
        Patches = patches;
        this.given = given;
        positions = [.. patches.Select(patch => patch.Position)];
        lists = new (int[], float[])?[patches.Count];
        var kept = MostPairs / patches.Count;
        var probed = Enumerable
            .Range(0, Math.Min(Probes, patches.Count))
            .Select(probe => DistancesFrom((int)((long)probe * patches.Count / Math.Min(Probes, patches.Count))))
            .ToList();
        Reach = Median(probed.Select(distances => distances.Length > kept ? distances[kept] : double.PositiveInfinity));
        Spacing = Median(probed.Select(distances => distances.FirstOrDefault(distance => distance > 0, 1000)));
        Extent = probed.Max(distances => distances.LastOrDefault(Spacing));
        grid = given is null && double.IsFinite(Reach) ? new PatchGrid(positions, Reach) : null;
    }

    public IReadOnlyList<Patch> Patches { get; }

    /// <summary>Pairs farther apart are left out, on a landscape that has too many. Otherwise infinity.</summary>
    public double Reach { get; }

    /// <summary>The usual distance from a patch to its nearest.</summary>
    public double Spacing { get; }

    /// <summary>About the greatest distance between two.</summary>
    public double Extent { get; }

    public (int[] To, float[] Distances) From(int patch)
    {
        lock (lists)
        {
            return lists[patch] ??= List(patch);
        }
    }

    /// <summary>How many of a patch's distances are at most this.</summary>
    public static int CountWithin(float[] distances, double distance)
    {
        var (low, high) = (0, distances.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = distances[middle] <= distance ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private static double Median(IEnumerable<double> numbers)
    {
        var sorted = numbers.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    private double[] DistancesFrom(int patch)
    {
        var all = given?[patch].Select(neighbour => (double)neighbour.Distance)
            ?? positions.Where((_, to) => to != patch).Select(positions[patch].DistanceTo);
        double[] distances = [.. all];
        Array.Sort(distances);
        return distances;
    }

    private (int[], float[]) List(int patch)
    {
        var others = grid?.Around(patch, Reach) ?? Enumerable.Range(0, positions.Length).Where(to => to != patch);
        var neighbours = given?[patch].Where(neighbour => neighbour.Distance <= Reach)
            ?? others.Select(to => new Neighbour(to, (float)positions[patch].DistanceTo(positions[to])));
        Neighbour[] all = [.. neighbours];
        var (to, distances) = (Array.ConvertAll(all, one => one.Patch), Array.ConvertAll(all, one => one.Distance));
        Array.Sort(distances, to);
        return (to, distances);
    }
}
