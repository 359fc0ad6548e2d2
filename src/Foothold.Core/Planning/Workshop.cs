using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>A branch-and-cut search on some samples, set up from the cuts that an earlier step kept.</summary>
internal sealed class Workshop : IDisposable
{
    /// <summary>The name under which the start keeps its cuts.</summary>
    public const string StartCuts = "start";
    private readonly IWorkbench bench;
    private readonly int[] samples;
    private readonly BlockerPool[] pools;

    /// <param name="prices">Per sample.</param>
    /// <param name="earlier">The cuts to start from, as <see cref="KeepCuts"/> left them.</param>
    public Workshop(IWorkbench bench, Market market, int[] samples, byte[]? earlier, double[]? prices, bool[]? whole, CancellationToken stop)
    {
        (this.bench, this.samples) = (bench, samples);
        Problem = new Problem([.. samples.Select(bench.Sample)], market, prices is null ? null : Array.ConvertAll(prices, price => price * samples.Length));
        Archive = earlier is null ? null : CutArchive.FromBytes(earlier);
        pools = [.. samples.Zip(Problem.Samples, (sample, circuit) => Archive?.PoolOf(sample, circuit) ?? new BlockerPool(circuit))];
        Tree = new BranchAndCut(Problem, pools, new Effort(stop)) { Whole = whole };
    }

    public Problem Problem { get; }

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

    public Proposal ToProposal(ScoredPlan plan) => new(Point.Ones(plan.Lots), (plan.Score + Problem.PriceOf(plan.Lots)) / samples.Length);

    public void KeepCuts(string name) => bench.Keep(name, CutArchive.Of(samples, pools, Tree.Planes.Save()).ToBytes());

    public void Dispose() => Tree.Dispose();
}
