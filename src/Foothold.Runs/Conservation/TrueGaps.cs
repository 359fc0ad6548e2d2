using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Goals;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>What a finished run can claim of its plans over all futures.</summary>
internal sealed class TrueGaps(ConservationRun run, RunState state)
{
    private readonly ConservationConfig config = run.Config;
    private readonly Validated? validated = state.Find<Validated>();
    private readonly IReadOnlyList<GoalState>? goals = state.Find<GoalSolves>()?.Solves;
    private readonly Dictionary<int, double> highest = [];

    /// <inheritdoc cref="MissedTargets.Shortfall"/>
    public string? Shortfall => goals is null ? null : MissedTargets.Shortfall(config, goals[0]);

    /// <inheritdoc cref="GoalProblems.HighestValueOf"/>
    public double HighestOf(int solve) =>
        highest.TryGetValue(solve, out var known)
            ? known
            : highest[solve] = new GoalProblems(run).HighestValueOf(solve);

    /// <summary>Null unless the least cost was sought, and the targets are met.</summary>
    public double? CostBound(double cost) =>
        config.Goal.Objective == Objective.LeastCost && goals is [{ Best.MeetsTargets: true } solve]
            ? Math.Min(cost, solve.CostBound)
            : null;

    public FreshValue? FreshValueOf(int solve) =>
        solve == state.Chosen && validated is not null
            ? new FreshValue(validated.Appraisal.Plan, validated.Floor)
            : validated?.Solves?[solve];

    /// <summary>The best estimate of a plan's value: validation's, or else that of its races.</summary>
    public double ValueOf(int solve) =>
        FreshValueOf(solve)?.Value.Mean
        ?? goals?[solve].Best.Score
        ?? (EvidenceOf(solve) is { Scores.Count: > 0 } evidence ? evidence.Scores.Mean : TrainingValueOf(solve));

    /// <summary>Null with a number of samples, and for a plan that misses its targets.</summary>
    public TrueGap? Of(int solve, double cost)
    {
        if (!config.IsAuto || Shortfall is not null)
        {
            return null;
        }

        if (CostBound(cost) is { } least)
        {
            return new TrueGap(cost - least, IterationRecord.GapBetween(cost, least), RiskShare.Confidence);
        }

        // With no evidence nothing is left to chance, and the bound on the training samples holds for all futures.
        var evidence = EvidenceOf(solve)?.Within(HighestOf(solve)).AfterFloor(FreshValueOf(solve)?.Floor ?? 0);
        var limit = evidence?.Limit ?? state.Solves[solve].Bound - TrainingValueOf(solve);
        var confidence = state.Find<Replanned>()?.Confidence ?? RiskShare.Confidence;
        return new TrueGap(limit, TrueGapEvidence.ShareOf(limit, ValueOf(solve)), confidence);
    }

    private double TrainingValueOf(int solve) => ConservationRun.BestOf(state.Solves[solve]).Value;

    private TrueGapEvidence? EvidenceOf(int solve) =>
        goals?[solve].Evidence()
        ?? (state.Find<ConsensusSolves>()?.Solves[solve] is { IsObvious: false } consensus ? consensus.Evidence : null);
}
