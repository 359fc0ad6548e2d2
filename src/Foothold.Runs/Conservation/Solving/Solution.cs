using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>What every route gives for one budget or replicate. Later stages read nothing else of the solve.</summary>
/// <param name="Plan">As lots.</param>
/// <param name="Value">As results state it, on the <see cref="RunState.Samples"/> training samples.</param>
/// <param name="Bound">On the same.</param>
internal sealed record Solution(Route Route, int[] Plan, double Value, double Bound)
{
    /// <summary>Null while it is only a plan to go on from.</summary>
    public string? StopReason { get; init; }

    public IterationRecord[] History { get; init; } = [];

    public int Iterations { get; init; }

    /// <summary>Seconds into the run.</summary>
    public double BestFoundAt { get; init; }

    public GreedyPlan? Greedy { get; init; }

    /// <summary>In terms of the objective's score. Null if value and bound say all that is known.</summary>
    public GapEvidence? Evidence { get; init; }

    /// <summary>Of a true gap.</summary>
    public double Confidence { get; init; } = RiskShare.Confidence;

    /// <summary>For the least cost: no plan that meets the targets costs less.</summary>
    public double CostBound { get; init; }

    /// <summary>
    /// For a replicate of the least cost: it bounds the score on the training samples, at any budget.
    /// </summary>
    public LinearCut? Cut { get; init; }

    /// <summary>How many validated the earlier plan, if that run's bound was kept. As many will do again.</summary>
    public int? FreshSamples { get; init; }

    /// <summary>The route on stored cascades could narrow the gap.</summary>
    public bool CanBeClosed { get; init; }

    /// <summary>What the result should say of how the route ended.</summary>
    public string? Note { get; init; }

    /// <summary>The greedy plan, if it was finished.</summary>
    public int[]? Baseline => Greedy is { IsFinished: true } ? Greedy.Lots : null;

    public bool MeetsTargets => Evidence?.MeetsTargets == true;

    public bool WasInterrupted => StopReason is null or StopReasons.TimeLimit or StopReasons.Cancelled;

    /// <summary>With the iterations of the solution that it went on from, if any.</summary>
    public Solution After(Solution? start) =>
        start is null
            ? this
            : this with
            {
                History =
                [
                    .. start.History,
                    .. History.Select(row => row with { Iteration = row.Iteration + start.Iterations }),
                ],
                Iterations = start.Iterations + Iterations,
            };
}

/// <summary>By solve, as far as the routes have come. A sweep's go from the largest budget down.</summary>
internal sealed record Solutions(Solution[] All) : IStageRecord
{
    public static string Key => "solutions";
}

/// <summary>The solutions that the route under way began with.</summary>
internal sealed record Starts(Solution[] All) : IStageRecord
{
    public static string Key => "starts";
}

internal static class SolutionRecords
{
    /// <summary>None until a stage has a plan.</summary>
    public static Solution[] Solutions(this RunState state) => state.Find<Solutions>()?.All ?? [];

    public static Solution? StartOf(this RunState state, int solve) =>
        state.Find<Starts>()?.All.ElementAtOrDefault(solve);

    public static RunState WithSolutions(this RunState state, IEnumerable<Solution> solutions) =>
        state.With(new Solutions([.. solutions]));
}
