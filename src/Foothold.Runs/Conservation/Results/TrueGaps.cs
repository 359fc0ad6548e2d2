using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Objectives;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>What a finished run can claim of its plans over all futures.</summary>
internal sealed class TrueGaps(ConservationRun run, RunState state)
{
    private readonly Objective objective = run.Config.Scenario.Objective;
    private readonly Solution[] solutions = state.Solutions();
    private readonly Validated? validated = state.Find<Validated>();

    private static RiskShare Risk => RiskShare.OfFixedReplicates;

    /// <summary>Null unless the least cost was sought, and the targets are met.</summary>
    public double? CostBound(int solve, double cost) =>
        objective.SeeksLeastCost && solutions[solve].MeetsTargets ? Math.Min(cost, solutions[solve].CostBound) : null;

    public FreshValue? FreshValueOf(int solve) =>
        solve == state.Chosen && validated is not null
            ? new(validated.Appraisal.Plan, validated.Score)
            : validated?.Solves?[solve];

    /// <summary>The best estimate of a plan's value: validation's, or else that of its races.</summary>
    public double ValueOf(int solve) =>
        FreshValueOf(solve)?.Value.Mean ?? solutions[solve].Evidence?.Score?.Value ?? solutions[solve].Value;

    /// <summary>Null with a number of samples, and for a plan that misses its targets.</summary>
    public TrueGap? Of(int solve, double cost)
    {
        var solution = solutions[solve];
        if (!run.Config.Scenario.AutoSamples || (objective.SeeksLeastCost && !solution.MeetsTargets))
        {
            return null;
        }

        if (CostBound(solve, cost) is { } least)
        {
            return new TrueGap(cost - least, IterationRecord.GapBetween(cost, least), solution.Confidence);
        }

        // With no confidence limits nothing is left to chance, and the training samples' bound holds for all futures.
        var floor = FreshValueOf(solve)?.Score.LowerLimit(RiskShare.OfValidation) ?? 0;
        var evidence = solution.Evidence is { IsProven: false } limits ? limits.AfterFloor(floor) : null;
        var limit = evidence?.Limit ?? solution.Bound - solution.Value;
        return new TrueGap(limit, GapEvidence.ShareOf(limit, ValueOf(solve)), solution.Confidence)
        {
            Ceiling = objective.IsPlain ? null : evidence?.Ceiling,
        };
    }

    /// <summary>
    /// With replicates: a 95% upper limit on how much better than the chosen plan the truly best one is, or for the
    /// least cost how much cheaper (Mak, Morton and Wood 1999).
    /// </summary>
    /// <remarks>
    /// For a plain mean, differences on the same samples say most. They need a plan that is independent of the samples,
    /// which the chosen one is not. The first replicate's plan is independent of the other replicates, so they limit
    /// its gap, and validation limits how far it is above the chosen plan. Two replicates leave one other, which has no
    /// spread.
    /// </remarks>
    /// <param name="firstOnEach">The first replicate's plan, scored on each replicate's samples.</param>
    public double OfReplicates(double[] firstOnEach, FreshValue[] fresh, Moments leadOfFirst)
    {
        var problem = run.ProblemOf(0);
        var highest = new HighestValue(problem);
        var chosen = fresh[state.Chosen].Score;
        double CeilingOf(IEnumerable<double> bounds, double[] most) =>
            run.Config.IsCertain
                ? bounds.Min()
                : Math.Min(
                    most.Min(),
                    GapEvidence.CeilingOf(Risk, Moments.Of(bounds), state.Samples, chosen, most.Max())
                );

        if (objective.SeeksLeastCost)
        {
            var cost = problem.Market.FullCostOf(solutions[state.Chosen].Plan);
            double CeilingWithin(double budget) =>
                CeilingOf(
                    solutions.Select(one => one.Cut?.Maximum(problem.Market.Within(budget)) ?? highest.Score),
                    highest.Within(budget)
                );
            return cost - LeastCostAim.HighestRuledOut(CeilingWithin, problem.Market.Committed, cost);
        }

        double[] own = [.. solutions.Select(one => Math.Min(one.Bound, Math.Max(one.Value, highest.Score)))];
        if (!objective.IsPlain || own.Length == 2 || run.Config.IsCertain)
        {
            var floor = run.Config.IsCertain ? chosen.Value : chosen.LowerLimit(Risk);
            return Math.Max(0, CeilingOf(own, highest.ByMeasure) - floor);
        }

        var gaps = Moments.Of(own.Zip(firstOnEach, (bound, first) => bound - first).Skip(1));
        var ofFirst = GapEvidence.LeadLimit(
            Risk,
            gaps,
            gaps.Count * state.Samples,
            fresh[0].Score.Worst,
            highest.Score
        );
        var isFirstChosen = solutions[0].Plan.SequenceEqual(solutions[state.Chosen].Plan);
        var lead = isFirstChosen
            ? 0
            : GapEvidence.LeadLimit(Risk, leadOfFirst, leadOfFirst.Count, chosen.Worst, highest.Score);
        return Math.Clamp(ofFirst + lead, 0, highest.Score);
    }
}
