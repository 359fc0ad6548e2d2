using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Validation;
using Foothold.Formats;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Turns a finished conservation run into its result.</summary>
/// <param name="scores">By solve and validation sample; empty unless there are several solves and they were validated.</param>
internal sealed class ResultBuilder(ConservationConfig config, RunState state, Appraisal? appraisal, double[][] scores)
{
    /// <summary>A conservation solve has a plan from the moment it begins.</summary>
    public static Proposal BestOf(SolveState solve) => solve.Best ?? throw new InvalidDataException("A solve's state holds no plan.");

    public IReadOnlyList<(string Name, byte[] Content)> Render(double seconds)
    {
        var (scenario, solve, point) = (config.Scenario, state.Solves[state.Chosen], PointOf(state.Chosen));
        var samples = state.SamplesOf(state.Chosen);
        var resident = state.Layouts?[state.Chosen].Resident;
        var earlier = state.Consensus?[state.Chosen];
        var result = new RunResult
        {
            Scenario = scenario.Name,
            Method = config.Settings.Method,
            Samples = samples,
            Seed = scenario.Seed,
            Plan = point.Plan,
            Cost = point.Cost,
            Budget = point.Budget,
            Value = point.Value,
            Bound = point.Bound,
            Gap = point.Gap,
            StopReason = SolveStage.StopReason(state),
            Iterations = (earlier?.Iterations ?? 0) + solve.Iterations,
            TrueGap = point.TrueGap,
            Sweep = config.IsSweep ? [.. state.Solves.Select((_, i) => PointOf(i)).Reverse()] : null,
            Replicates = Replicates(),
            Seconds = new RunSeconds(solve.BestFoundAt, seconds),
            Notes = [.. state.Notes, .. Notes(solve, holdsAll: !(resident < samples))],
            Settings = config.Settings.Describe(
                (config.IsSweep ? "budgets" : "budget", string.Join(',', config.Budgets)), ("max-parcels", scenario.MaxParcels), ("samples", config.IsAuto ? "auto" : scenario.Samples),
                ("seed", scenario.Seed), ("horizon", scenario.Horizon), ("validation-samples", config.IsAuto && config.ChoosesFreshSamples ? null : config.FreshSamples),
                ("replicates", config.Replicates > 1 ? config.Replicates : null), ("true-gap", config.TrueGap)),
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
                ? "The plan is not validated: the scenario has no model, and no cascades beyond those it was planned on."
                : "The plan is not validated, so its value may flatter it.";
        }
        else if (solve.Baseline is null)
        {
            yield return "The run was stopped before the greedy plan was finished, so this plan is not compared with it.";
        }

        if (!holdsAll && solve.StopReason == StopReasons.Stalled && config.Settings.Solve.Close)
        {
            yield return "These samples are too many to branch on in one step. --method exact holds them all, and can close the gap.";
        }
    }

    private SweepPoint PointOf(int index)
    {
        var (solve, parcels) = (state.Solves[index], config.Scenario.Landscape.Parcels);
        var (point, value) = BestOf(solve);
        var plan = config.MarketOf(index).ParcelsOf(point.Indices);
        var validation = index == state.Chosen ? appraisal?.Plan : scores.Length > 0 ? Statistics.Estimate(scores[index]) : null;
        return new SweepPoint(
            config.BudgetOf(index), plan.Sum(parcel => parcels[parcel].Cost), value, solve.Bound, IterationRecord.GapBetween(value, solve.Bound),
            solve.StopReason ?? StopReasons.Failed, [.. plan.Select(parcel => parcels[parcel].Id)], validation)
        {
            TrueGap = TrueGapOf(index, validation),
        };
    }

    private TrueGap? TrueGapOf(int index, Estimate? validation)
    {
        if (!config.IsAuto)
        {
            return null;
        }

        // With no evidence nothing is left to chance, and the bound on the training samples holds for all futures.
        var solve = state.Solves[index];
        var consensus = state.Consensus?[index];
        var evidence = consensus is { IsObvious: false } ? consensus.Evidence : null;
        if (validation is not null)
        {
            evidence = evidence?.AfterValidation(Statistics.MomentsOf(validation));
        }

        var limit = evidence?.Limit ?? solve.Bound - BestOf(solve).Value;
        var value = validation?.Mean ?? (evidence is { Scores.Count: > 0 } ? evidence.Scores.Mean : BestOf(solve).Value);
        return new TrueGap(limit, TrueGapEvidence.ShareOf(limit, value), TrueGapEvidence.Confidence);
    }

    private ReplicateSummary? Replicates()
    {
        if (state.ReferenceValues is not { } reference || scores.Length == 0)
        {
            return null;
        }

        var points = state.Solves.Select((_, i) => PointOf(i)).ToList();
        double[] bounds = [.. points.Select(point => point.Bound)];
        return new ReplicateSummary(
            points.Count, state.SelectionSamples, OptimalityGap.Limit(bounds, reference, scores[0], scores[state.Chosen]),
            [.. points.Select(point => point.Value)], bounds, points.SelectMany(point => point.Plan).CountBy(id => id).ToDictionary());
    }
}
