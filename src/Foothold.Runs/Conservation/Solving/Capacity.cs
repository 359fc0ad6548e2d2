using System.Numerics;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Problems;

namespace Foothold.Runs.Conservation;

/// <summary>How much one step of the decomposition may hold, and how samples are divided to respect that.</summary>
/// <param name="Samples">At most this many are held together...</param>
/// <param name="FewNodes">...unless they have no more nodes than this in all...</param>
/// <param name="Nodes">...and never more nodes than this, which take about 0.5 GB to search.</param>
internal sealed record Capacity(int Samples, long FewNodes, long Nodes)
{
    // A sample alone hardly improves on the LP's bound, so even few samples share their subproblems.
    private const int FewestClusters = 4;
    private const int SmallCluster = 16;

    // Large enough that the clusters nearly agree, with no multipliers to start from.
    private const int LargeCluster = 50;

    public static Capacity Default { get; } = new(128, 50_000, 4_000_000);

    /// <summary>A landscape is large if it has more lots than this...</summary>
    public int Lots { get; init; } = IterationSchedule.FewLots;

    /// <summary>...or more pairs of patch and year.</summary>
    public long PatchYears { get; init; } = 500_000;

    /// <summary>On a large landscape, one relaxation over stored cascades would keep plan and bound waiting.</summary>
    public bool IsLarge(ConservationConfig config)
    {
        var lots = config.Spending.MarketOf(0).Fullest.Length;

        // Where parcels hold several patches, cascades reduce well, and four times as many are no harder.
        var mostLots = config.Scenario.Landscape.Patches.Count >= 2 * lots ? 4 * Lots : Lots;
        return lots > mostLots || config.Scenario.PatchYears > PatchYears;
    }

    public SampleLayout Divide(IReadOnlyList<SampleSummary> samples, ConservationConfig config, Problem problem)
    {
        var settings = config.Settings;
        var count = samples.Count;
        var nodes = samples.Sum(sample => (long)sample.Nodes);
        var method = settings.Solve.Method;
        var iterates = method is Method.Dd or Method.Paper;
        var most = (int)Math.Clamp(Nodes * count / nodes, 1, Samples);
        var resident = !iterates || nodes <= FewNodes || count <= most ? count : Math.Min(most, LargeCluster);
        var fitting = resident < count ? resident : Math.Min(SmallCluster, ((count - 1) / FewestClusters) + 1);
        var usual = method == Method.Paper ? 1 : fitting;
        var size = iterates ? settings.ClusterSize ?? usual : count;
        var clusters = Clustering.Of(
            count,
            size,
            config.Scenario.Seed,
            settings.Dissimilar ? (one, other) => Hamming(samples[one].Outcome, samples[other].Outcome) : null
        );
        var weights = problem.Futures.Landscape.Patches.Select(patch =>
            patch.Weight * problem.Objective.Weights[patch.Species]
        );
        return new SampleLayout(clusters, resident, weights.All(double.IsInteger));
    }

    private static int Hamming(ulong[] one, ulong[] other)
    {
        var distance = 0;
        for (var i = 0; i < one.Length; i++)
        {
            distance += BitOperations.PopCount(one[i] ^ other[i]);
        }

        return distance;
    }
}
