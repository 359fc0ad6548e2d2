using System.Text.Json;
using System.Text.Json.Serialization;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>One or two given plans, scored on the same fresh samples.</summary>
/// <param name="Difference">The first plan less the second.</param>
internal sealed record Evaluation(
    string Scenario,
    long Seed,
    int Horizon,
    string Unit,
    double Budget,
    IReadOnlyList<EvaluatedPlan> Plans,
    Estimate Nothing,
    Estimate? Difference,
    IReadOnlyList<string> Notes
)
{
    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; } = 1;

    /// <inheritdoc cref="RunResult.Objective"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Objective { get; init; }

    /// <inheritdoc cref="RunResult.Risk"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Risk { get; init; }

    public string ToJson() => JsonSerializer.Serialize(this, Options);

    public string ToText()
    {
        var lines = new List<string>();
        var outcome = DecisionSummary.Outcome(Unit, Horizon, Objective, Risk);
        foreach (var plan in Plans)
        {
            var basis = $"{Interval(plan.Validation)}, on {Count(plan.Validation.Samples, "fresh sample")}";
            lines.Add($"{plan.File}: expect {Value(plan.Validation.Mean)} {outcome} ({basis}).");
            lines.Add($"  It buys {Count(plan.Plan.Count, "parcel")} for {Money(plan.Cost)}.");
            lines.Add(
                $"  Buying nothing gives {Value(Nothing.Mean)}; this plan gives {MoreOrLess(plan.GainOverNothing)}."
            );
            foreach (var species in plan.Species ?? [])
            {
                var scored = new SpeciesResult(species.Name, 0, species.Validation) { Target = species.Target };
                lines.Add($"  {DecisionSummary.Line(scored)}");
            }
        }

        if (Difference is { } difference)
        {
            lines.Add($"Difference, first less second, on the same samples: {WithInterval(difference)}.");
            lines.Add(
                difference switch
                {
                    { Samples: > 1, Low: > 0 } => $"{Plans[0].File} is the better plan.",
                    { Samples: > 1, High: < 0 } => $"{Plans[1].File} is the better plan.",
                    { Low: 0, High: 0 } => "The plans do equally well in every sample.",
                    _ => "These samples cannot tell the plans apart.",
                }
            );
        }

        return string.Join(Environment.NewLine, lines.Concat(Notes.Select(note => "Note: " + note)).Select(Printable));
    }
}

internal sealed record EvaluatedPlan(
    string File,
    IReadOnlyList<string> Plan,
    double Cost,
    Estimate Validation,
    Estimate GainOverNothing
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Purchase>? Purchases { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Releases { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<EvaluatedSpecies>? Species { get; init; }
}

internal sealed record EvaluatedSpecies(string Name, double? Target, Estimate Validation);
