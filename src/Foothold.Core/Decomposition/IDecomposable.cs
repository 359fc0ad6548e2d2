namespace Foothold.Core.Decomposition;

/// <summary>
/// A two-stage program to maximise, as the decomposition sees it: clusters of samples that share a first-stage
/// vector. Values and bounds are weighted means over samples unless stated. Every method returns soon after
/// <c>stop</c>, with whatever is valid by then, and may be called more than once with the same arguments.
/// </summary>
internal interface IDecomposable
{
    int Dimension { get; }

    /// <summary>By cluster: its number of samples, or its probability.</summary>
    IReadOnlyList<double> Weights { get; }

    /// <summary>Whether one step may value candidates on every cluster. If not, that is fanned out.</summary>
    bool FitsOneStep { get; }

    /// <summary>How many independent pieces of work begin a solve.</summary>
    int StartParts { get; }

    /// <summary>Null where there is no way to close the gap that the iterations leave.</summary>
    ICloser? Closer { get; }

    StartResult Start(int part, CancellationToken stop);

    /// <summary>Maximises a cluster's mean value less multipliers · point.</summary>
    Answer Solve(Subproblem subproblem, CancellationToken stop);

    /// <summary>Turns an iteration's answers into points that are worth valuing in full.</summary>
    Extraction Extract(ClusterVotes votes, CancellationToken stop);

    /// <summary>
    /// Each candidate's value on a cluster times the cluster's weight; minus infinity if infeasible or unknown.
    /// </summary>
    double[] Evaluate(int cluster, IReadOnlyList<Point> candidates, CancellationToken stop);

    /// <summary>Lowers a bound to the next value that a point can have.</summary>
    double Sharpen(double bound);
}

/// <summary>Closes the gap in slices, each a fan-out and a fan-in. Its state travels as bytes.</summary>
internal interface ICloser
{
    Slice Begin(SolveState state, CancellationToken stop);

    SlicePart Work(SolveState state, int part, CancellationToken stop);

    /// <param name="parts">Null for a part that was stopped before it began.</param>
    Slice Gather(SolveState state, IReadOnlyList<SlicePart?> parts, CancellationToken stop);
}

/// <param name="Bound">For the whole program; infinity if this part gives none.</param>
internal sealed record StartResult(Point[] Candidates, double Bound)
{
    /// <summary>By cluster, to start the iterations from. They need not sum to zero.</summary>
    public double[][]? Multipliers { get; init; }

    /// <summary>
    /// A point with a value that it is known to reach on the whole program, in case no time is left to value it.
    /// </summary>
    public Proposal? Found { get; init; }

    /// <summary>The usual practice's answer, to compare with. Not a candidate unless listed as one.</summary>
    public Point? Baseline { get; init; }

    /// <summary>A flat MIP was stopped before it ended.</summary>
    public bool IsUnfinished { get; init; }
}

/// <param name="Iteration">From 1.</param>
/// <param name="Accuracy">How far the bound may be left above the best point.</param>
/// <param name="Patience">A multiple of the usual limit on work.</param>
internal sealed record Subproblem(
    int Cluster,
    int Iteration,
    double[] Multipliers,
    double Accuracy,
    double Patience,
    Point? Hint
);

/// <param name="Bound">No point's value less multipliers is higher. Never just the best value found.</param>
/// <param name="Proposals">The best first, which is the cluster's vote. May be empty.</param>
internal sealed record Answer(double Bound, Proposal[] Proposals);

/// <param name="Shares">
/// The weighted mean of the clusters' best points: (19) in Kumar, Wu and Zilberstein (2012).
/// </param>
internal sealed record ClusterVotes(int Iteration, double[] Shares, IReadOnlyList<Point> Choices, Proposal? Best);

/// <param name="Undecided">How many first-stage variables the votes left to the reduced MIP.</param>
internal sealed record Extraction(Point[] Candidates, int Undecided);

/// <param name="Parts">How many parts the next slice has; 0 if there is nothing left to do.</param>
/// <param name="Bound">Holds for every point better than the best one known.</param>
internal sealed record Slice(byte[] CloserState, int Parts, double Bound, Proposal? Found);

internal sealed record SlicePart(byte[] CloserState, Proposal? Found);
