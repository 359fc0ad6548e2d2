using System.Text.Json.Serialization;
using Foothold.Core.Decomposition;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;

namespace Foothold.Core.Consensus;

/// <summary>What a solve by consensus is asked for.</summary>
/// <param name="IsAuto">It seeks the best plan in expectation, and not on the training samples.</param>
/// <param name="Gap">The share to stop at: of the true gap if <paramref name="IsAuto"/>.</param>
internal sealed record ConsensusSettings(bool IsAuto, double Gap)
{
    public int? MaxIterations { get; init; }

    /// <summary>The greedy plan is the only candidate.</summary>
    public bool IsGreedy { get; init; }

    /// <summary>Branch-and-cut may take over, or solve replicates.</summary>
    public bool MayBranch { get; init; }

    /// <summary>It takes over whatever the size of the samples.</summary>
    public bool MustBranch { get; init; }
}

internal enum TaskKind
{
    HastyPlan,
    Greedy,
    Ascent,
    Corridors,
    Cuts,
    Replicate,
    Race,
}

/// <summary>One part of an iteration's fan-out.</summary>
/// <param name="Place">Among the iteration's tasks of its kind, from 0.</param>
/// <param name="Size">
/// Passes over a future; samples for a replicate; units of <see cref="Effort"/> for corridors.
/// </param>
internal sealed record ConsensusTask(TaskKind Kind, int Place, long Size)
{
    /// <summary>On how many futures it scores the candidates first.</summary>
    public int RaceFutures { get; init; }

    /// <summary>For fixed samples: its cluster is <see cref="RaceFutures"/> of them, from this one on.</summary>
    public int? FirstSample { get; init; }
}

/// <summary>What a task found. A member is null if that was not its job, or if it was stopped.</summary>
internal sealed record ConsensusOutput
{
    public RaceTally? Race { get; init; }

    public int[]? Plan { get; init; }

    public GreedyPlan? Greedy { get; init; }

    public CutBatch? Cuts { get; init; }

    public ReplicateBound? Replicate { get; init; }
}

/// <summary>All that a solve by consensus carries from one round to the next.</summary>
/// <param name="Best">The plan that has won the races so far.</param>
/// <param name="Bound">
/// For fixed samples, on their mean. Otherwise an upper confidence limit on the best plan's value.
/// </param>
internal sealed record ConsensusState(int[] Best, double Bound)
{
    /// <summary>The next round's; none once the solve has stopped.</summary>
    public required ConsensusTask[] Tasks { get; init; }

    /// <summary>Plans that the next round races against the best.</summary>
    public required int[][] Candidates { get; init; }

    public required IReadOnlyList<IterationRecord> History { get; init; }

    public required PooledCuts Relaxation { get; init; }

    /// <summary>
    /// The best plan's mean: exact for fixed samples, and else an estimate. Null before the first race.
    /// </summary>
    public double? Value { get; init; }

    /// <summary>Null for fixed samples.</summary>
    public TrueGapEvidence? Evidence { get; init; }

    /// <summary>Rounds finished. The first is the start, and each other an iteration.</summary>
    public int Rounds { get; init; }

    /// <summary>The last round that was given to replicates or their race.</summary>
    public int LastRoundWithoutCuts { get; init; }

    /// <summary>The last round in which the best plan changed.</summary>
    public int ImprovedIn { get; init; }

    /// <summary>Seconds into the run.</summary>
    public double BestFoundAt { get; init; }

    public GreedyPlan? Greedy { get; init; }

    /// <summary>How many samples each of the last replicates had, and the most work that one of them took.</summary>
    public int ReplicateSamples { get; init; }

    public long ReplicateWork { get; init; }

    public string? StopReason { get; init; }

    /// <summary>The best plan is optimal in every future, and needed no search.</summary>
    public bool IsObvious { get; init; }

    public int Iterations => Math.Max(0, Rounds - 1);

    /// <summary>The plans of the next race, the best first.</summary>
    [JsonIgnore]
    public int[][] Runners => [Best, .. Candidates];

    public ConsensusState Settle(int[] obvious) =>
        Finish(StopReasons.Gap) with
        {
            Best = obvious,
            Greedy = new GreedyPlan(obvious, true),
            IsObvious = true,
        };

    public ConsensusState Finish(string reason) => this with { Tasks = [], StopReason = reason };
}
