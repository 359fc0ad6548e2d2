using System.Text.Json;
using System.Text.Json.Serialization;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Validation;
using Foothold.Formats.Scenarios;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>One or two given plans, scored on the same fresh samples.</summary>
/// <param name="Difference">The first plan less the second.</param>
internal sealed record Evaluation(
    string Scenario, long Seed, int Horizon, string Unit, double Budget, IReadOnlyList<EvaluatedPlan> Plans, Estimate Nothing, Estimate? Difference, IReadOnlyList<string> Notes)
{
    private const int SamplesPerTask = 250;
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; } = 1;

    /// <summary>Scores the plans on the samples that a run's validation uses.</summary>
    /// <param name="trainingSamples">How many supplied cascades to pass over. By default, those that the plans were made on.</param>
    public static Evaluation Of(Scenario scenario, IReadOnlyList<PlanFile> plans, int samples, int? trainingSamples, int threads)
    {
        var landscape = scenario.Landscape;
        var training = trainingSamples ?? plans.Max(plan => plan.Result is { } result ? SamplesSeen(result) : scenario.Samples);
        var (futures, available) = FreshFutures(scenario, training);
        var count = Math.Min(samples, available);
        var shares = new double[(count + SamplesPerTask - 1) / SamplesPerTask][][];
        int[][] lanes = [[], .. plans.Select(plan => plan.Parcels)];
        Parallel.For(0, shares.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, task =>
            shares[task] = PlanSimulator.Score(
                landscape, futures, scenario.Horizon, lanes, task * SamplesPerTask, Math.Min(SamplesPerTask, count - (task * SamplesPerTask)), CancellationToken.None));
        var outcomes = lanes.Select((_, lane) => shares.SelectMany(share => share[lane]).ToArray()).ToArray();

        var budget = scenario.Budget.AmountFor(landscape);
        EvaluatedPlan[] scored = [.. plans.Select((plan, i) => new EvaluatedPlan(
            plan.Name,
            [.. plan.Parcels.Select(parcel => landscape.Parcels[parcel].Id)],
            plan.Parcels.Sum(parcel => landscape.Parcels[parcel].Cost),
            Statistics.Estimate(outcomes[i + 1]),
            Statistics.Difference(outcomes[i + 1], outcomes[0])))];
        string[] source = scenario.Model is null ? [$"The scenario has no model, so the samples are its cascades {training + 1} to {training + count}."] : [];
        return new(
            scenario.Name, scenario.Seed, scenario.Horizon, ResultSummary.UnitOf(landscape), budget, scored, Statistics.Estimate(outcomes[0]),
            plans.Count == 2 ? Statistics.Difference(outcomes[1], outcomes[2]) : null,
            [.. scenario.Notes.Concat(source).Concat(plans.Zip(scored).SelectMany(pair => Remarks(scenario, budget, pair.First, pair.Second.Cost))).Distinct()]);
    }

    public string ToJson() => JsonSerializer.Serialize(this, Options);

    public string ToText()
    {
        var lines = new List<string>();
        foreach (var plan in Plans)
        {
            lines.Add($"{plan.File}: expect {Value(plan.Validation.Mean)} {Unit} in year {Horizon} ({Interval(plan.Validation)}, on {Count(plan.Validation.Samples, "fresh sample")}).");
            lines.Add($"  It buys {Count(plan.Plan.Count, "parcel")} for {Money(plan.Cost)}.");
            lines.Add($"  Buying nothing gives {Value(Nothing.Mean)}; this plan gives {MoreOrLess(plan.GainOverNothing)}.");
        }

        if (Difference is { } difference)
        {
            lines.Add($"Difference, first less second, on the same samples: {WithInterval(difference)}.");
            lines.Add(difference switch
            {
                { Samples: > 1, Low: > 0 } => $"{Plans[0].File} is the better plan.",
                { Samples: > 1, High: < 0 } => $"{Plans[1].File} is the better plan.",
                { Low: 0, High: 0 } => "The plans do equally well in every sample.",
                _ => "These samples cannot tell the plans apart.",
            });
        }

        return string.Join(Environment.NewLine, lines.Concat(Notes.Select(note => "Note: " + note)).Select(ResultSummary.Printable));
    }

    private static int SamplesSeen(RunResult result) =>
        result.Replicates is { } replicates ? (result.Samples * replicates.Count) + replicates.SelectionSamples : result.Samples;

    private static (IFutures Futures, int Available) FreshFutures(Scenario scenario, int training)
    {
        if (scenario.Model is { } model)
        {
            return (new DrawnFutures(Dispersal.Of(scenario.Landscape, model), scenario.Seed, SamplePurpose.Validation), int.MaxValue);
        }

        Cascade[] rest = [.. scenario.Cascades!.Skip(training)];
        return rest.Length > 0 ? (new StoredFutures(rest), rest.Length) : throw new InputException(
            scenario.Origin.CascadesFile,
            null,
            $"There are no fresh samples: the scenario has no model, and none of its {Count(scenario.Cascades!.Count, "cascade")} is left after training.",
            "Add a model or more cascades, or pass --training-samples 0 to score the plan on all of them.");
    }

    private static IEnumerable<string> Remarks(Scenario scenario, double budget, PlanFile plan, double cost)
    {
        foreach (var note in plan.Notes)
        {
            yield return note;
        }

        if (cost > budget * (1 + 1e-12))
        {
            yield return $"{plan.Name} costs {Money(cost - budget)} more than the budget of {Money(budget)}.";
        }

        if (plan.Parcels.Length > scenario.MaxParcels)
        {
            yield return $"{plan.Name} buys more parcels than maxParcels, which is {scenario.MaxParcels}.";
        }

        if (plan.Result is { Horizon: { } horizon, Seed: var seed } && (horizon != scenario.Horizon || seed != scenario.Seed))
        {
            yield return $"{plan.Name} was made with other settings. To see its own validation again, add --seed {seed} --horizon {horizon}.";
        }
    }
}

internal sealed record EvaluatedPlan(string File, IReadOnlyList<string> Plan, double Cost, Estimate Validation, Estimate GainOverNothing);
