using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Objectives;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Runs.Conservation;

/// <summary>What the bounds of an earlier run, which covers this one, say of a new plan.</summary>
internal sealed class CarriedBound(ConservationRun run, EarlierPlan earlierPlan)
{
    private readonly RunResult earlier = earlierPlan.Result;
    private readonly bool isSampled = run.Config.SeeksExpectation;

    private static RiskShare Risk => RiskShare.OfPlanningAgain;

    /// <param name="race">On fresh futures: of a plan that has changed, and then the earlier one.</param>
    /// <returns>The solution with those bounds, and one row of history that has its gap.</returns>
    public Solution For(Solution solution, Refit refit, Race race)
    {
        var below = GapEvidence.Below(new HighestValue(run.ProblemOf(0)).Score);
        var proven = below with { IsProven = true, Score = refit.Score };
        var evidence = isSampled
            ? OverAllFutures(below, refit, race)
            : proven.AfterCeiling(solution.Bound).AfterFloor(refit.Score.Value);
        var onTraining = earlierPlan.HasSameSamples ? earlier.Bound : double.PositiveInfinity;
        var spent = isSampled && !refit.IsUnchanged ? Risk.Chance : 0;
        var confidence = (isSampled ? earlier.TrueGap?.Confidence : null) ?? RiskShare.Confidence;
        return solution with
        {
            Bound = Math.Max(solution.Value, Math.Min(run.HighestValueOf(0), onTraining)),
            History = [RowOf(solution.Plan, evidence)],
            Evidence = evidence,
            CostBound = earlier.CostBound ?? 0,
            Confidence = Math.Round(confidence - spent, 6),
            FreshSamples = earlier.Validation?.Samples,
        };
    }

    private IterationRecord RowOf(int[] plan, GapEvidence evidence)
    {
        var row = new IterationRecord("start", 0, evidence.Score?.Value, evidence.Bound, run.Context.Seconds());
        if (earlier.CostBound is not { } least)
        {
            return row with { TrueGap = isSampled ? evidence.Share : null };
        }

        // A plan that meets the targets for less than the bound shows that bound to be wrong.
        var cost = run.ProblemOf(0).Market.FullCostOf(plan);
        row = row with { Value = evidence.MeetsTargets && least <= cost ? cost : null, Bound = least };
        return row with { TrueGap = isSampled ? row.Gap : null };
    }

    private GapEvidence OverAllFutures(GapEvidence below, Refit refit, Race race)
    {
        var limit = earlier.TrueGap?.Limit ?? double.PositiveInfinity;
        var value = earlier.Validation?.Mean ?? earlier.Value;
        var known = below.AfterCeiling(earlier.TrueGap?.Ceiling ?? double.PositiveInfinity);
        if (refit.IsUnchanged)
        {
            return earlier.CostBound is null
                ? WithLimit(limit, value)
                : known.ForAnotherPlan(refit.Score).AfterFloor(Objective.Met);
        }

        var standings = new Standings(race, run.Config.Scenario.Objective);
        var score = standings.Scores[0];
        if (!standings.HasTrueLeads)
        {
            return known.ForAnotherPlan(score).AfterFloor(score.LowerLimit(Risk));
        }

        // A new plan that is sure to beat the earlier bound shows that bound to be wrong.
        limit += GapEvidence.LeadLimit(
            Risk,
            standings.Leads[1],
            race.Futures,
            score.Worst,
            earlier.MostPossible ?? double.PositiveInfinity
        );
        return WithLimit(limit < 0 ? double.PositiveInfinity : limit, value - standings.Leads[1].Mean);

        GapEvidence WithLimit(double most, double mean) =>
            known with
            {
                Limit = Math.Min(most, known.Limit),
                Score = new Score([Moments.Of([mean])]),
            };
    }
}
