using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Report;

/// <summary>The figures at the top of the report: what to buy, and what should come of it.</summary>
internal sealed class AnswerView(RunResult result, Scenario scenario, ResultTables tables, Appraisal? appraisal)
{
    private const int MostIds = 60;

    public string Parcels => Phrases.Count(result.Plan.Count, "parcel");

    public string Cost => Figures.Money(result.Cost ?? 0);

    public string Budget => Figures.Money(result.Budget ?? 0);

    public string Value => Figures.Value(result.Value);

    public string? Unit => result.Unit;

    public int? Horizon => result.Horizon;

    public string Outcome => DecisionSummary.Outcome(result);

    /// <summary>The heading of the comparison.</summary>
    public string Measure =>
        result switch
        {
            { Objective: DecisionSummary.WorstSpecies } => "Lowest value over target",
            { Risk: { } share } => $"Mean of the worst {Figures.Percent(share)}",
            _ => $"Expected {result.Unit}",
        };

    public bool HasLosses { get; } = scenario.HasLosses;

    public bool SeeksLeastCost => result.Objective == DecisionSummary.LeastCost;

    public string? Shortfall => result.Shortfall;

    public Prose[] Cautions { get; } = [.. result.Cautions?.Select(Prose.Of) ?? []];

    public bool HasOutside { get; } = scenario.HasOutside;

    public string? Outside => SurvivalSummary.Outside(result);

    public string? Persistence => SurvivalSummary.Persistence(result);

    public string TrainingFutures => Phrases.Count(result.Samples, "training future");

    public bool HasSeveralSpecies => scenario.Species.Count > 1;

    public ScheduleView? Schedule { get; } = tables.Years is null ? null : new ScheduleView(result, scenario, tables);

    public string[] Releases { get; } = [.. result.Releases?.Take(MostIds) ?? []];

    public string ReleaseCount => Phrases.Count(result.Releases?.Count ?? 0, "release");

    public string? Assurance => Assurances.Of(result);

    public string[] Ids { get; } = [.. result.Plan.Take(MostIds)];

    public string? MoreIds => result.Plan.Count > MostIds ? $"{result.Plan.Count - MostIds:N0}" : null;

    public ComparisonView? Comparison { get; } = ComparisonView.Of(result);

    public OutlookView? Outlook { get; } =
        appraisal is null ? null : new OutlookView(appraisal.WithPlan, appraisal.WithNothing);
}
