using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Goals;
using Foothold.Core.Validation;
using Foothold.Formats;
using Foothold.Formats.Results;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Turns a finished conservation run into its result.</summary>
internal sealed class ResultBuilder(ConservationConfig config, RunState state)
{
    private readonly Appraisal? appraisal = state.Find<Validated>()?.Appraisal;
    private readonly double[][] scores = state.Find<Validated>()?.Scores ?? [];
    private readonly IReadOnlyList<ConsensusState>? consensusSolves = state.Find<ConsensusSolves>()?.Solves;

    public IReadOnlyList<(string Name, byte[] Content)> Render(double seconds)
    {
        var scenario = config.Scenario;
        var solve = state.Solves[state.Chosen];
        var point = PointOf(state.Chosen);
        var samples = state.Samples;
        var resident = state.Find<Layouts>()?.Solves[state.Chosen].Resident;
        var earlier = consensusSolves?[state.Chosen];
        var result = new RunResult
        {
            Scenario = scenario.Name,
            Method = config.Settings.Method,
            Samples = samples,
            Seed = scenario.Seed,
            Plan = point.Plan,
            Purchases = point.Purchases,
            Releases = point.Releases,
            Required = config.Locks.Required.Count > 0 ? config.Locks.Required : null,
            Excluded = config.Locks.Excluded.Count > 0 ? config.Locks.Excluded : null,
            Alternatives = state.Find<Alternatives>()?.Plans,
            Objective = DecisionSummary.NameOf(config.Goal.Objective),
            Risk = config.Goal.Risk < 1 ? config.Goal.Risk : null,
            CostBound = CostBound(point.Cost),
            Species = state.Find<SpeciesResults>()?.Species.Select(WithFreshFigures).ToArray(),
            CostOfWaiting = state.Find<CostOfWaiting>()?.Loss,
            Cost = point.Cost,
            Budget = point.Budget,
            Value = point.Value,
            Bound = point.Bound,
            Gap = point.Gap,
            StopReason = state.StopReason(),
            Iterations = (earlier?.Iterations ?? 0) + solve.Iterations,
            TrueGap = point.TrueGap,
            Sweep = config.IsSweep ? [.. state.Solves.Select((_, i) => PointOf(i)).Reverse()] : null,
            Replicates = Replicates(),
            Sensitivity = Sensitivity(point.Plan),
            Seconds = new RunSeconds(solve.BestFoundAt, seconds),
            Notes = [.. state.Notes, .. Notes(solve, holdsAll: !(resident < samples))],
            Settings = config.Settings.Describe(
                (config.IsSweep ? "budgets" : "budget", string.Join(',', config.Budgets)),
                ("max-parcels", scenario.MaxParcels),
                ("require", config.Locks.Required.Count > 0 ? string.Join(',', config.Locks.Required) : null),
                ("exclude", config.Locks.Excluded.Count > 0 ? string.Join(',', config.Locks.Excluded) : null),
                ("from", config.EarlierRun),
                ("alternatives", config.Alternatives > 0 ? config.Alternatives : null),
                ("samples", config.IsAuto ? "auto" : scenario.Samples),
                ("seed", scenario.Seed),
                ("horizon", scenario.Horizon),
                ("validation-samples", config.IsAuto && config.ChoosesFreshSamples ? null : config.FreshSamples),
                ("replicates", config.Replicates > 1 ? config.Replicates : null),
                ("true-gap", config.TrueGap)
            ),
        };
        IterationRecord[] history =
        [
            .. earlier?.History ?? [],
            .. solve.History.Select(row => row with { Iteration = row.Iteration + (earlier?.Iterations ?? 0) }),
        ];
        result = RunOutputs.Complete(result, scenario, appraisal, isGreedyFinished: solve.Baseline is not null);
        return RunOutputs.Render(result, history, scenario, appraisal);
    }

    private IEnumerable<string> Notes(SolveState solve, bool holdsAll)
    {
        if (appraisal is null)
        {
            yield return config.Validation.Count == 0 && config.FreshSamples > 0
                ? "The plan is not validated: the scenario has no model, "
                    + "and no cascades beyond those it was planned on."
                : "The plan is not validated, so its value may flatter it.";
        }
        else if (solve.Baseline is null)
        {
            yield return state.Find<Replanned>() is { IsSettled: true }
                ? "To save time, this plan is not compared with the greedy one."
                : "The run was stopped before the greedy plan was finished, so this plan is not compared with it.";
        }

        if (!holdsAll && solve.StopReason == StopReasons.Stalled && config.Settings.Solve.Close)
        {
            yield return "These samples are too many to branch on in one step. "
                + "--method exact holds them all, and can close the gap.";
        }
    }

    private SweepPoint PointOf(int index)
    {
        var solve = state.Solves[index];

        var (point, value) = ConservationRun.BestOf(solve);
        var plan = new PlanNames(config.Scenario, config.Offers, config.MarketOf(index).ParcelsOf(point.Indices));
        var gap = CostBound(plan.Cost) is { } least
            ? IterationRecord.GapBetween(plan.Cost, least)
            : IterationRecord.GapBetween(value, solve.Bound);
        var validation = appraisal?.Plan;
        if (index != state.Chosen)
        {
            validation = scores.Length > 0 ? Statistics.Estimate(scores[index]) : null;
        }

        return new SweepPoint(
            config.BudgetOf(index),
            plan.Cost,
            value,
            solve.Bound,
            gap,
            solve.StopReason ?? StopReasons.Failed,
            plan.Parcels,
            validation
        )
        {
            TrueGap =
                config.IsAuto && CostBound(plan.Cost) is { } bound
                    ? new(plan.Cost - bound, gap, TrueGapEvidence.Confidence)
                    : TrueGapOf(index, validation),
            Purchases = plan.Purchases,
            Releases = plan.Releases,
        };
    }

    private SpeciesResult WithFreshFigures(SpeciesResult species, int place) =>
        state.Find<Validated>()?.Species?[place] is { } fresh
            ? species with
            {
                Validation = fresh.Validation,
                Nothing = fresh.Nothing,
                ExtinctionRisk = fresh.ExtinctionRisk,
            }
            : species;

    private double? CostBound(double cost) =>
        config.Goal.Objective == Objective.LeastCost
            ? Math.Min(cost, state.Get<GoalSolves>().Solves[0].CostBound)
            : null;

    private TrueGap? TrueGapOf(int index, Estimate? validation)
    {
        if (!config.IsAuto)
        {
            return null;
        }

        if (state.Find<GoalSolves>()?.Solves[index] is { } goal)
        {
            var below = Math.Max(0, goal.Bound - Math.Max(0, goal.Best.Low));
            return new TrueGap(
                below,
                TrueGapEvidence.ShareOf(below, validation?.Mean ?? goal.Best.Score),
                TrueGapEvidence.Confidence
            );
        }

        // With no evidence nothing is left to chance, and the bound on the training samples holds for all futures.
        var solve = state.Solves[index];
        var consensus = consensusSolves?[index];
        var evidence = consensus is { IsObvious: false } ? consensus.Evidence : null;
        if (validation is not null)
        {
            evidence = evidence?.AfterValidation(Statistics.MomentsOf(validation));
        }

        var limit = evidence?.Limit ?? solve.Bound - ConservationRun.BestOf(solve).Value;
        var value = validation?.Mean
            ?? (evidence is { Scores.Count: > 0 } ? evidence.Scores.Mean : ConservationRun.BestOf(solve).Value);
        var confidence = state.Find<Replanned>()?.Confidence ?? TrueGapEvidence.Confidence;
        return new TrueGap(limit, TrueGapEvidence.ShareOf(limit, value), confidence);
    }

    private ReplicateSummary? Replicates()
    {
        if (state.Find<Selection>() is not { } selection || scores.Length == 0)
        {
            return null;
        }

        var points = state.Solves.Select((_, i) => PointOf(i)).ToList();
        double[] bounds = [.. points.Select(point => point.Bound)];
        return new ReplicateSummary(
            points.Count,
            selection.Samples,
            OptimalityGap.Limit(bounds, selection.ReferenceValues, scores[0], scores[state.Chosen]),
            [.. points.Select(point => point.Value)],
            bounds,
            points.SelectMany(point => point.Plan).CountBy(id => id).ToDictionary()
        );
    }

    private Sensitivity? Sensitivity(IReadOnlyList<string> plan)
    {
        if (state.Find<Sensitivities>() is not { } found)
        {
            return null;
        }

        var effects = found
            .Effects.OrderByDescending(effect => Math.Abs(effect.ValueAtHigh - effect.ValueAtLow))
            .ToList();
        if (found.Replanned is not [var low, var high])
        {
            return new Sensitivity(effects);
        }

        string[] Ids(DoubtEnd end) => new PlanNames(config.Scenario, config.Offers, end.Plan).Parcels;
        var steady = Ids(low).Intersect(Ids(high));
        return new Sensitivity(effects)
        {
            Steady = [.. plan.Intersect(steady)],
            BestAtLow = low.Value,
            BestAtHigh = high.Value,
        };
    }
}
