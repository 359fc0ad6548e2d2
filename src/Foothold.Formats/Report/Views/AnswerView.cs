using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>The figures at the top of the report: what to buy, and what should come of it.</summary>
internal sealed class AnswerView(RunResult result, Appraisal? appraisal)
{
    private const int MostIds = 60;

    public string Parcels => Phrases.Count(result.Plan.Count, "parcel");

    public string Cost => Figures.Money(result.Cost ?? 0);

    public string Budget => Figures.Money(result.Budget ?? 0);

    public string Value => Figures.Value(result.Value);

    public string? Unit => result.Unit;

    public int? Horizon => result.Horizon;

    public string Outcome => $"{result.Unit} in year {result.Horizon}";

    public string? Assurance => result.TrueGap is { } gap ? ResultSummary.Assurance(gap, result.Unit) : null;

    public string[] Ids { get; } = [.. result.Plan.Take(MostIds)];

    public string? MoreIds => result.Plan.Count > MostIds ? $"{result.Plan.Count - MostIds:N0}" : null;

    public ComparisonView? Comparison { get; } = ComparisonView.Of(result);

    public OutlookView? Outlook { get; } =
        appraisal is null ? null : new OutlookView(appraisal.WithPlan, appraisal.WithNothing);
}
