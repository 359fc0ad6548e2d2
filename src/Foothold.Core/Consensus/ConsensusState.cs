using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>What a solve by consensus is asked for.</summary>
/// <param name="Gap">The share to stop at: of the true gap, unless the samples are fixed.</param>
internal sealed record ConsensusSettings(double Gap)
{
    public int? MaxIterations { get; init; }

    /// <summary>Greedy plans are the only candidates.</summary>
    public bool IsGreedy { get; init; }

    /// <summary>Branch-and-cut may close the gap on fixed samples, or solve replicates.</summary>
    public bool MayBranch { get; init; }

    /// <summary>It does so whatever the size of the samples.</summary>
    public bool MustBranch { get; init; }

    /// <summary>
    /// On fixed samples the loop stops where it would branch, and the route on stored cascades goes on.
    /// </summary>
    public bool HandsOver { get; init; }
}

/// <summary>Stored by number.</summary>
internal enum TaskKind
{
    HastyPlan,
    Greedy,
    Search,
    Corridors,
    Cuts,
    Replicate,
    Race,
    Branch,
}

/// <summary>One part of an iteration's fan-out.</summary>
/// <param name="Place">Among the iteration's tasks of its kind and relaxation, from 0.</param>
/// <param name="Size">
/// Passes over a future; samples for a replicate; units of <see cref="Effort"/> for corridors and branching.
/// </param>
internal sealed record ConsensusTask(TaskKind Kind, int Place = 0, long Size = 0)
{
    /// <summary>On how many futures it first scores the contenders.</summary>
    public int RaceFutures { get; init; }

    /// <summary>For fixed samples: its cluster.</summary>
    public SampleRange? Samples { get; init; }

    /// <summary>For a search: which contender it starts from, if it has no start of its own.</summary>
    public int? Refines { get; init; }

    /// <summary>Which of <see cref="Problem.Relaxations"/> it cuts.</summary>
    public int Relaxation { get; init; }

    /// <summary>What it works within, if that is less than the market's.</summary>
    public double Budget { get; init; } = double.PositiveInfinity;
}

/// <summary>One replicate: a set of new samples, solved. Figures are scores on that set.</summary>
/// <param name="Bounds">By each of <paramref name="Budgets"/>, which fall.</param>
/// <param name="Scores">Of the contenders.</param>
/// <param name="Work">In units of <see cref="Effort"/>.</param>
internal sealed record Replicate(double[] Budgets, double[] Bounds, double[] Scores, long Work);

/// <summary>What a task found. A member is null if that was not its job, or if it was stopped.</summary>
internal sealed record ConsensusOutput
{
    public Race? Race { get; init; }

    public int[][]? Plans { get; init; }

    public GreedyPlan? Greedy { get; init; }

    public CutBatch? Cuts { get; init; }

    public Replicate? Replicate { get; init; }

    /// <summary>What is left of its share of the open nodes.</summary>
    public byte[]? Frontier { get; init; }
}

/// <summary>All that a solve by consensus carries from one round to the next.</summary>
/// <param name="Best">The plan that has won the races so far.</param>
/// <param name="Relaxations">Of the first of <see cref="Problem.Relaxations"/>, as many as are still of use.</param>
internal sealed record ConsensusState(int[] Best, GapEvidence Evidence, PooledCuts[] Relaxations)
{
    /// <summary>The next round's; none once the solve has stopped.</summary>
    public ConsensusTask[] Tasks { get; init; } = [];

    /// <summary>Plans that the next round races against the best.</summary>
    public int[][] Candidates { get; init; } = [];

    public IterationRecord[] History { get; init; } = [];

    /// <summary>By round: the gap that the solve is closing. It starts anew when that becomes one of cost.</summary>
    public double[] Gaps { get; init; } = [];

    /// <summary>For the least cost: no plan that meets the targets costs less.</summary>
    public double CostBound { get; init; }

    /// <summary>Rounds finished. The first is the start, and each other an iteration.</summary>
    public int Rounds { get; init; }

    /// <summary>The last round that was given to replicates or their race.</summary>
    public int LastRoundWithoutCuts { get; init; }

    /// <summary>The last round in which the best plan changed.</summary>
    public int ImprovedIn { get; init; }

    /// <summary>Seconds into the run.</summary>
    public double BestFoundAt { get; init; }

    public GreedyPlan? Greedy { get; init; }

    /// <summary>The last round of replicates, if there was one.</summary>
    public ReplicateRound? Replicates { get; init; }

    /// <summary>The open nodes, once branching has begun, and how many rounds it has had.</summary>
    public byte[]? Frontier { get; init; }

    public int Slices { get; init; }

    public string? StopReason { get; init; }

    public int Iterations => Math.Max(0, Rounds - 1);

    /// <summary>The plans of the next race, the best first.</summary>
    public int[][] Contenders => [Best, .. Candidates];

    public ConsensusState Finish(string reason) => this with { Tasks = [], Frontier = null, StopReason = reason };
}

/// <param name="Number">From 1.</param>
/// <param name="Samples">In each replicate.</param>
/// <param name="Work">The most that one of them took.</param>
/// <param name="Fruitless">How many rounds of them, up to this one, did not narrow the gap.</param>
internal sealed record ReplicateRound(int Number, int Samples, long Work, int Fruitless);
