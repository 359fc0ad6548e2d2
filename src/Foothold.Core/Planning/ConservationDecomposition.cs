using Foothold.Core.Decomposition;
using Foothold.Core.Markets;
using Foothold.Core.Search;

namespace Foothold.Core.Planning;

/// <summary>How a solve's samples are divided.</summary>
/// <param name="Clusters">The samples of each subproblem.</param>
/// <param name="Resident">How many of the first samples one step may hold together.</param>
/// <param name="IsWhole">Every weight is a whole number.</param>
internal sealed record SampleLayout(int[][] Clusters, int Resident, bool IsWhole);

/// <summary>The choice of parcels as a two-stage program. The first-stage vector has an entry for each lot.</summary>
internal abstract class ConservationDecomposition(
    ICascadeStore store,
    Market market,
    SampleLayout layout,
    SolveSettings settings,
    StartingPlans starts
) : IDecomposable
{
    public int Dimension => market.Lots;

    public IReadOnlyList<double> Weights { get; } = [.. layout.Clusters.Select(cluster => (double)cluster.Length)];

    public bool FitsOneStep => layout.Resident == Samples;

    public abstract int StartParts { get; }

    public virtual ICloser? Closer => null;

    protected ICascadeStore Store => store;

    protected Market Market => market;

    protected SolveSettings Settings => settings;

    protected StartingPlans Starts => starts;

    protected int[][] Clusters => layout.Clusters;

    protected int Samples { get; } = layout.Clusters.Sum(cluster => cluster.Length);

    protected int[] Resident => [.. Enumerable.Range(0, layout.Resident)];

    public static ConservationDecomposition For(
        ICascadeStore store,
        Market market,
        SampleLayout layout,
        SolveSettings settings,
        StartingPlans starts
    ) =>
        settings.Method is Method.Paper or Method.Flat
            ? new FlowDecomposition(store, market, layout, settings, starts)
            : new CutDecomposition(store, market, layout, settings, starts);

    public abstract StartResult Start(int part, CancellationToken stop);

    public abstract Answer Solve(Subproblem subproblem, CancellationToken stop);

    public abstract Extraction Extract(ClusterVotes votes, CancellationToken stop);

    public double[] Evaluate(int cluster, IReadOnlyList<Point> candidates, CancellationToken stop)
    {
        var evaluator = new PlanEvaluator([.. Clusters[cluster].Select(store.Sample)], market.Lots, new Effort(stop));
        var totals = evaluator.ValuesOf([.. candidates.Select(candidate => candidate.Indices)]);
        return
        [
            .. totals.Zip(candidates, (total, candidate) =>
                market.Allows(candidate.Indices) ? total : double.NegativeInfinity
            ),
        ];
    }

    public double Sharpen(double bound) => WholeValues.RoundDown(bound, Samples, layout.IsWhole);

    /// <summary>
    /// The greedy plan that every result is compared with. Only the greedy method takes it as its own.
    /// </summary>
    protected StartResult StartGreedily(CancellationToken stop)
    {
        var greedy = starts.Greedy(stop);
        var point = Point.Ones(greedy.Lots);
        return new StartResult(settings.Method == Method.Greedy ? [point] : [], double.PositiveInfinity)
        {
            Baseline = greedy.IsFinished ? point : null,
        };
    }

    protected SampleObjective ResidentObjective() => new([.. Resident.Select(store.Sample)], market);

    protected bool[]? WholeLots(int cluster) =>
        settings.IntegerPartition ? Clustering.WholeShare(market.Lots, cluster, Clusters.Length) : null;
}
