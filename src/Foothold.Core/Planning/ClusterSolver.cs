using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Markets;
using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>A branch-and-cut search on some samples, set up from the cuts that an earlier step kept.</summary>
internal sealed class ClusterSolver : IDisposable
{
    /// <summary>The name under which the start keeps its cuts.</summary>
    public const string StartCuts = "start";
    private readonly ICascadeStore store;
    private readonly int[] samples;
    private readonly BlockerPool[] pools;

    /// <param name="prices">Per sample.</param>
    /// <param name="earlier">The cuts to start from, as <see cref="KeepCuts"/> left them.</param>
    public ClusterSolver(
        ICascadeStore store,
        Market market,
        int[] samples,
        byte[]? earlier,
        double[]? prices,
        bool[]? whole,
        CancellationToken stop
    )
    {
        this.store = store;
        this.samples = samples;
        Objective = new SampleObjective(
            [.. samples.Select(store.Sample)],
            market,
            prices is null ? null : Array.ConvertAll(prices, price => price * samples.Length)
        );
        Archive = earlier is null ? null : CutArchive.FromBytes(earlier);
        pools =
        [
            .. samples.Zip(Objective.Samples, (sample, circuit) =>
                Archive?.PoolOf(sample, circuit) ?? new BlockerPool(circuit)
            ),
        ];
        Tree = new BranchAndCut(Objective, pools, new Effort(stop)) { Whole = whole };
    }

    public SampleObjective Objective { get; }

    public BranchAndCut Tree { get; }

    private CutArchive? Archive { get; }

    /// <summary>Starts the relaxation where the earlier step left it, if that had the same samples.</summary>
    public void Resume()
    {
        if (Archive is { } archive && archive.Samples.SequenceEqual(samples))
        {
            Tree.Planes.Resume(archive.Start);
        }
    }

    /// <summary>The best plan, without the lots that add nothing.</summary>
    public Proposal Best() => ToProposal(Tree.Search.Trim(Tree.Best));

    public Proposal ToProposal(ScoredPlan plan) =>
        new(Point.Ones(plan.Lots), (plan.Score + Objective.PriceOf(plan.Lots)) / samples.Length);

    public void KeepCuts(string name) =>
        store.WriteCuts(name, CutArchive.Of(samples, pools, Tree.Planes.Save()).ToBytes());

    public void Dispose() => Tree.Dispose();
}
