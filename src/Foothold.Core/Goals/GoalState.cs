using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;

namespace Foothold.Core.Goals;

internal enum GoalTaskKind
{
    /// <summary>Scores buying nothing, a hasty plan, and buying everything.</summary>
    Extremes,
    Search,
    Cuts,
    Branch,

    Greedy,

    /// <summary>After the solve: value and bound on the training samples.</summary>
    Measure,
}

/// <param name="Place">Among the round's tasks of its kind, from 0.</param>
/// <param name="Size">Passes or cuts; units of <see cref="Effort"/> for branching.</param>
internal sealed record GoalTask(GoalTaskKind Kind, int Place = 0, long Size = 0);

/// <summary>What a task found. A member is null if that was not its job, or if it was stopped.</summary>
internal sealed record GoalOutput(GoalPlan[] Plans)
{
    public CutBatch? Cuts { get; init; }

    public double[]? Weights { get; init; }

    public TreeSlice? Tree { get; init; }

    public GreedyPlan? Greedy { get; init; }

    public double? TrainingBound { get; init; }

    /// <summary>For one pass over one future.</summary>
    public long PassWork { get; init; }
}

/// <summary>All that a solve under a goal carries from one round to the next.</summary>
/// <param name="Best">
/// For the least cost: the cheapest that meets the targets, and until there is one the nearest.
/// </param>
/// <param name="Bound">On the score of any plan within the whole budget. On fresh futures, a confidence limit.</param>
internal sealed record GoalState(GoalPlan Best, double Bound, PooledCuts Relaxation)
{
    /// <summary>The next round's; none once the solve is over.</summary>
    public required GoalTask[] Tasks { get; init; }

    public required IReadOnlyList<IterationRecord> History { get; init; }

    /// <summary>Every parcel and release, whatever they cost.</summary>
    public GoalPlan? Everything { get; init; }

    /// <summary>See <see cref="GoalProblem.Highest"/>.</summary>
    public double Highest { get; init; } = double.PositiveInfinity;

    /// <summary>No plan that meets the targets costs less.</summary>
    public double CostBound { get; init; }

    /// <summary>See <see cref="GoalCuts.MeanWeights"/>.</summary>
    public double[]? Weights { get; init; }

    /// <summary>The open nodes, once branching has begun.</summary>
    public byte[]? Frontier { get; init; }

    public int Slices { get; init; }

    public int Rounds { get; init; }

    public int ImprovedIn { get; init; }

    /// <summary>Seconds into the run.</summary>
    public double BestFoundAt { get; init; }

    /// <inheritdoc cref="GoalOutput.PassWork"/>
    public long PassWork { get; init; }

    public string? StopReason { get; init; }

    public GreedyPlan? Greedy { get; init; }

    /// <summary>With automatic samples: the best plan's score on the training samples, and a bound there.</summary>
    public double[]? Training { get; init; }

    public int Iterations => Math.Max(0, Rounds - 1);

    /// <summary>On fresh futures: the bound and the best plan's lower limit, held against each other.</summary>
    public TrueGapEvidence Evidence() => TrueGapEvidence.Below(Highest).AfterCeiling(Bound).AfterFloor(Best.Low);
}
