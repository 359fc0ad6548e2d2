using System.Text.Json;
using Foothold.Core.Decomposition;
using Foothold.Formats;
using Foothold.Formats.Results;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Turns a finished conservation run into its result.</summary>
internal sealed class ResultBuilder(ConservationRun run, RunState state)
{
    private readonly ConservationConfig config = run.Config;
    private readonly Validated? validated = state.Find<Validated>();
    private readonly Solution[] solutions = state.Solutions();
    private readonly TrueGaps gaps = new(run, state);

    /// <summary>The figures of the result's headline, for whatever shows where the run stands.</summary>
    public RunProgress ProgressOf(RunResult result)
    {
        var (value, bound) = result switch
        {
            { CostBound: { } least } => (result.Cost, least),
            { Shortfall: not null } => (null, null),
            { TrueGap: { } gap } when gaps.ValueOf(state.Chosen) is var mean => (
                mean,
                Math.Min(mean + gap.Limit, Math.Max(mean, run.HighestValueOf(state.Chosen)))
            ),
            _ => ((double?)result.Value, (double?)result.Bound),
        };
        var share = value is null ? null : (double?)(result.TrueGap?.Share ?? result.Gap);
        return new RunProgress(RunState.Done, result.Iterations, value, bound, share)
        {
            TrueGap = result.TrueGap?.Share,
            Expected = result.Validation?.Mean,
        };
    }

    public IReadOnlyList<(string Name, byte[] Content)> Render(RunResult result) =>
        RunOutputs.Render(result, solutions[state.Chosen].History, config.Scenario, validated?.Appraisal);

    public RunResult Build()
    {
        var scenario = config.Scenario;
        var solution = solutions[state.Chosen];
        var point = PointOf(state.Chosen);
        var locks = config.Replanning.Locks;
        var result = new RunResult
        {
            Scenario = scenario.Name,
            Method = config.Settings.Method,
            Route = JsonNamingPolicy.CamelCase.ConvertName($"{solution.Route}"),
            TimeLimit = config.Settings.TimeLimit,
            MaxParcels = scenario.MaxParcels,
            Samples = state.Samples,
            Seed = scenario.Seed,
            Plan = point.Plan,
            Purchases = point.Purchases,
            Releases = point.Releases,
            Required = locks.Required.Count > 0 ? locks.Required : null,
            Excluded = locks.Excluded.Count > 0 ? locks.Excluded : null,
            Alternatives = state.Find<Alternatives>()?.Plans,
            AlternativesCutShort = state.Find<Alternatives>()?.IsCutShort == true,
            Objective = DecisionSummary.NameOf(scenario.Goal.Kind),
            Risk = scenario.Goal.Risk < 1 ? scenario.Goal.Risk : null,
            CostBound = gaps.CostBound(state.Chosen, point.Cost),
            Shortfall = MissedTargets.Shortfall(config, solution),
            Cautions = state.Find<NoForecast>() is { } none ? [Cautions.OfNoForecast(none.Reason)] : null,
            Species = state.Find<SpeciesResults>()?.Species.Select(WithFreshFigures).ToArray(),
            CostOfWaiting = state.Find<CostOfWaiting>()?.Loss,
            Cost = point.Cost,
            Budget = point.Budget,
            Value = point.Value,
            Bound = point.Bound,
            Gap = point.Gap,
            StopReason = state.StopReason(solutions.Select(one => one.StopReason)),
            Iterations = solution.Iterations,
            TrueGap = point.TrueGap,
            MostPossible = run.HighestValueOf(state.Chosen),
            Persistence = validated?.Persistence,
            WithoutOutside = validated?.WithoutOutside,
            Sweep = config.Spending.IsSweep ? [.. solutions.Select((_, i) => PointOf(i)).Reverse()] : null,
            Replicates = Replicates(),
            Sensitivity = Sensitivity(point.Plan),
            Seconds = new RunSeconds(solution.BestFoundAt, run.Context.Seconds()),
            Notes = [.. state.Notes.Distinct(), .. Notes(solution)],
            Settings = config.Settings.Describe(
                (config.Spending.IsSweep ? "budgets" : "budget", string.Join(',', config.Spending.Budgets)),
                ("max-parcels", scenario.MaxParcels),
                ("require", locks.Required.Count > 0 ? string.Join(',', locks.Required) : null),
                ("exclude", locks.Excluded.Count > 0 ? string.Join(',', locks.Excluded) : null),
                ("from", config.Replanning.EarlierRun),
                ("alternatives", config.Replanning.Alternatives > 0 ? config.Replanning.Alternatives : null),
                ("samples", scenario.AutoSamples ? "auto" : scenario.Samples),
                ("seed", scenario.Seed),
                ("horizon", scenario.Horizon),
                (
                    "validation-samples",
                    scenario.AutoSamples && config.Sampling.ChoosesFresh ? null : config.Sampling.Fresh
                ),
                ("replicates", config.Sampling.Replicates > 1 ? config.Sampling.Replicates : null),
                ("true-gap", scenario.AutoSamples ? config.Settings.Solve.Gap : null)
            ),
        };
        return RunOutputs.Complete(result, scenario, validated?.Appraisal, solution.Baseline is not null);
    }

    private IEnumerable<string> Notes(Solution solution)
    {
        if (validated is null && state.Find<NoForecast>() is null)
        {
            yield return config.Sampling.Validation.Count == 0 && config.Sampling.Fresh > 0
                ? "The plan is not validated: the scenario has no model, "
                    + "and no cascades beyond those it was planned on."
                : "The plan is not validated, so its value may flatter it.";
        }
        else if (validated is not null && solution.Baseline is null)
        {
            yield return solution.Route == Route.EarlierRun
                ? "To save time, this plan is not compared with the greedy one."
                : "The run was stopped before the greedy plan was finished, so this plan is not compared with it.";
        }

        if (solution.Note is { } note)
        {
            yield return note;
        }
    }

    private SweepPoint PointOf(int index)
    {
        var solution = solutions[index];
        var value = solution.Value;
        var plan = new Answer(run, state with { Chosen = index }).NamesOf(solution.Plan);
        var bound = Math.Min(solution.Bound, Math.Max(value, run.HighestValueOf(index)));
        var gap = gaps.CostBound(index, plan.Cost) is { } least
            ? IterationRecord.GapBetween(plan.Cost, least)
            : IterationRecord.GapBetween(value, bound);
        return new SweepPoint(
            config.Spending.BudgetOf(index),
            plan.Cost,
            value,
            bound,
            gap,
            solution.StopReason ?? StopReasons.Failed,
            plan.Parcels,
            gaps.FreshValueOf(index)?.Value
        )
        {
            TrueGap = gaps.Of(index, plan.Cost),
            Purchases = plan.Purchases,
            Releases = plan.Releases,
        };
    }

    private SpeciesResult WithFreshFigures(SpeciesResult species, int place) =>
        validated?.Species?[place] is { } fresh
            ? species with
            {
                Validation = fresh.Validation,
                Nothing = fresh.Nothing,
                ExtinctionRisk = fresh.ExtinctionRisk,
                Persistence = fresh.Persistence,
            }
            : species;

    private ReplicateSummary? Replicates()
    {
        if (
            state.Find<Selection>() is not { } selection
            || validated is not { Solves: { } fresh, LeadOfFirst: { } lead }
        )
        {
            return null;
        }

        var points = solutions.Select((_, i) => PointOf(i)).ToList();
        return new ReplicateSummary(
            points.Count,
            selection.Samples,
            gaps.OfReplicates(selection.ReferenceValues, fresh, lead),
            [.. points.Select(point => point.Value)],
            [.. points.Select(point => point.Bound)],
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

        string[] Ids(PlanAtExtreme end) => new Answer(run, state).NamesOf(end.Plan).Parcels;
        var steady = Ids(low).Intersect(Ids(high));
        return new Sensitivity(effects)
        {
            Steady = [.. plan.Intersect(steady)],
            BestAtLow = low.Value,
            BestAtHigh = high.Value,
        };
    }
}
