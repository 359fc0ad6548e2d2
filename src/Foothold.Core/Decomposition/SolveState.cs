namespace Foothold.Core.Decomposition;

internal enum Method
{
    Dd,
    Paper,
    Exact,
    Flat,
    Greedy,
}

/// <param name="Gap">Relative, from 0 to below 1.</param>
internal sealed record SolveSettings(Method Method, double Gap)
{
    public int? MaxIterations { get; init; }

    public bool Close { get; init; } = true;

    /// <summary>The P of rules (20) and (21).</summary>
    public double Threshold { get; init; } = 0.9;

    public bool IntegerPartition { get; init; }

    public Deadline Deadline { get; init; } = Deadline.None;
}

/// <summary>Stored by number.</summary>
internal enum Phase
{
    Start,
    Iterate,
    Evaluate,
    Close,
    Done,
}

internal static class StopReasons
{
    public const string Gap = "gap";
    public const string TimeLimit = "timeLimit";
    public const string IterationLimit = "iterationLimit";
    public const string Stalled = "stalled";
    public const string Finished = "finished";
    public const string Cancelled = "cancelled";
    public const string Failed = "failed";
}

/// <summary>All that a solve carries from one round to the next.</summary>
/// <param name="Parts">How many independent pieces of work the phase has.</param>
/// <param name="Bound">Valid at every moment; infinity until one is known.</param>
internal sealed record SolveState(Phase Phase, int Parts, Proposal? Best, double Bound)
{
    /// <summary>Iterations finished.</summary>
    public int Iterations { get; init; }

    /// <summary>Slices of closing finished.</summary>
    public int Slices { get; init; }

    /// <summary>Seconds into the run.</summary>
    public double BestFoundAt { get; init; }

    /// <summary>The greedy plan; null unless it was finished.</summary>
    public Point? Baseline { get; init; }

    /// <summary>A flat MIP outlasted its step, and goes on in slices.</summary>
    public bool IsSliced { get; init; }

    public DualState? Dual { get; init; }

    /// <summary>Waiting for the evaluation phase.</summary>
    public Point[]? Candidates { get; init; }

    /// <summary>The closer's own state.</summary>
    public byte[]? CloserState { get; init; }

    public required IReadOnlyList<IterationRecord> History { get; init; }

    public string? StopReason { get; init; }

    public double? Gap() =>
        Best is not null && double.IsFinite(Bound) ? IterationRecord.GapBetween(Best.Value, Bound) : null;

    /// <summary>Takes a proposal if it is better, and a bound if it is lower.</summary>
    public SolveState Improve(Proposal? found, double bound, double seconds)
    {
        var better =
            found is not null
            && double.IsFinite(found.Value)
            && (Best is null || found.Value > Best.Value + (1e-13 * Math.Abs(Best.Value)));
        var best = better ? found : Best;
        return this with
        {
            Best = best,
            BestFoundAt = better ? seconds : BestFoundAt,
            Bound = Math.Max(bound < Bound ? bound : Bound, best?.Value ?? double.NegativeInfinity),
        };
    }

    public SolveState AmendLastRow(Func<IterationRecord, IterationRecord> change) =>
        this with
        {
            History = [.. History.SkipLast(1), change(History[^1])],
        };

    public SolveState Finish(string reason) =>
        this with
        {
            Phase = Phase.Done,
            Parts = 0,
            StopReason = reason,
            Dual = null,
            CloserState = null,
            Candidates = null,
        };
}
