using Foothold.Core.Consensus;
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
    private readonly IReadOnlyList<ConsensusState>? consensusSolves = state.Find<ConsensusSolves>()?.Solves;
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
                Math.Min(mean + gap.Limit, Math.Max(mean, gaps.HighestOf(state.Chosen)))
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

    public IReadOnlyList<(string Name, byte[] Content)> Render(RunResult result)
    {
        var earlier = consensusSolves?[state.Chosen];
        IterationRecord[] history =
        [
            .. earlier?.History ?? [],
            .. state
                .Solves[state.Chosen]
                .History.Select(row => row with { Iteration = row.Iteration + (earlier?.Iterations ?? 0) }),
        ];
        return RunOutputs.Render(result, history, config.Scenario, validated?.Appraisal);
    }

    public RunResult Build()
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
            AlternativesCutShort = state.Find<Alternatives>()?.IsCutShort == true,
            Objective = DecisionSummary.NameOf(config.Goal.Objective),
            Risk = config.Goal.Risk < 1 ? config.Goal.Risk : null,
            CostBound = gaps.CostBound(point.Cost),
            Shortfall = gaps.Shortfall,
            Cautions = state.Find<NoForecast>() is { } none ? [Cautions.OfNoForecast(none.Reason)] : null,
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
            MostPossible = gaps.HighestOf(state.Chosen),
            Persistence = validated?.Persistence,
            WithoutOutside = validated?.WithoutOutside,
            Sweep = config.IsSweep ? [.. state.Solves.Select((_, i) => PointOf(i)).Reverse()] : null,
            Replicates = Replicates(),
            Sensitivity = Sensitivity(point.Plan),
            Seconds = new RunSeconds(solve.BestFoundAt, run.Context.Seconds()),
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
        return RunOutputs.Complete(result, scenario, validated?.Appraisal, solve.Baseline is not null);
    }

    private IEnumerable<string> Notes(SolveState solve, bool holdsAll)
    {
        if (validated is null && state.Find<NoForecast>() is null)
        {
            yield return config.Validation.Count == 0 && config.FreshSamples > 0
                ? "The plan is not validated: the scenario has no model, "
                    + "and no cascades beyond those it was planned on."
                : "The plan is not validated, so its value may flatter it.";
        }
        else if (validated is not null && solve.Baseline is null)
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
        var bound = Math.Min(solve.Bound, Math.Max(value, gaps.HighestOf(index)));
        var gap = gaps.CostBound(plan.Cost) is { } least
            ? IterationRecord.GapBetween(plan.Cost, least)
            : IterationRecord.GapBetween(value, bound);
        return new SweepPoint(
            config.BudgetOf(index),
            plan.Cost,
            value,
            bound,
            gap,
            solve.StopReason ?? StopReasons.Failed,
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
        if (state.Find<Selection>() is not { } selection || validated?.Scores is not [_, ..] scores)
        {
            return null;
        }

        var gap = new OptimalityGap(state.Samples, config.IsCertain ? null : gaps.HighestOf(0));
        var points = state.Solves.Select((_, i) => PointOf(i)).ToList();
        double[] bounds = [.. points.Select(point => point.Bound)];
        var isFirstChosen = ConservationRun
            .AnswerOf(state)
            .SequenceEqual(ConservationRun.BestOf(state.Solves[0]).Point.Indices);
        return new ReplicateSummary(
            points.Count,
            selection.Samples,
            gap.Limit(bounds, selection.ReferenceValues, scores[0], scores[state.Chosen], isFirstChosen),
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
