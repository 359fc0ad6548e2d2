namespace Foothold.Core.Decomposition;

/// <summary>Puts samples into clusters of at most a given size, as even as can be. Each cluster is ascending.</summary>
internal static class Clustering
{
    // Comparing every pair costs more than it gains beyond this many samples.
    private const int MostCompared = 1_000;

    /// <param name="distance">Null for random clusters.</param>
    public static int[][] Of(int samples, int size, long seed, Func<int, int, int>? distance) =>
        distance is not null && size < samples && samples <= MostCompared
            ? Dissimilar(samples, size, distance)
            : Random(samples, size, seed);

    public static int[][] Random(int samples, int size, long seed)
    {
        int[] order = [.. Enumerable.Range(0, samples)];
        new SplitMix((ulong)seed).Shuffle<int>(order);
        var count = CountOf(samples, size);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(cluster => order.Where((_, i) => i % count == cluster).Order().ToArray()),
        ];
    }

    /// <summary>Section 3.5 of the paper: samples that would disagree settle it inside one subproblem.</summary>
    /// <remarks>Clusters take turns to pick the sample that is farthest in total from their members.</remarks>
    public static int[][] Dissimilar(int samples, int size, Func<int, int, int> distance)
    {
        var count = CountOf(samples, size);
        List<int>[] clusters = [.. Enumerable.Range(0, count).Select(first => new List<int> { first })];
        List<int> left = [.. Enumerable.Range(count, samples - count)];
        var totals = new long[count][];
        for (var turn = 0; left.Count > 0; turn++)
        {
            var members = clusters[turn % count];
            var total = totals[turn % count] ??= new long[samples];
            left.ForEach(sample => total[sample] += distance(members[^1], sample));
            members.Add(left.MaxBy(sample => total[sample]));
            left.Remove(members[^1]);
        }

        return [.. clusters.Select(members => members.Order().ToArray())];
    }

    /// <summary>Section 3.5 again: the first-stage variables that stay whole in a cluster's subproblem.</summary>
    public static bool[] WholeShare(int dimension, int cluster, int clusters) =>
        [.. Enumerable.Range(0, dimension).Select(i => i % clusters == cluster)];

    private static int CountOf(int samples, int size) => ((samples - 1) / size) + 1;
}
