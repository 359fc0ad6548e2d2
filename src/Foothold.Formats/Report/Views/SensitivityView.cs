using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>What the outcome depends on, and which purchases hold whatever is true.</summary>
internal sealed class SensitivityView(Sensitivity sensitivity, IReadOnlyList<string> plan)
{
    private const int MostIds = 60;

    private readonly ParameterEffect most = sensitivity.Parameters[0];

    public string Dependence => ResultSummary.Dependence(most);

    public string Parameter => most.Name;

    public TableView Effects =>
        TableView.Of(
            "effects",
            sensitivity.Parameters,
            [
                new("Parameter", effect => new TableCell(effect.Name) { Remark = effect.Species }),
                new("From", effect => Figures.Parameter(effect.Low), effect => effect.Low) { Minor = true },
                new("To", effect => Figures.Parameter(effect.High), effect => effect.High) { Minor = true },
                new("Outcome at the low end", effect => Figures.Value(effect.ValueAtLow), effect => effect.ValueAtLow),
                new("At the high end", effect => Figures.Value(effect.ValueAtHigh), effect => effect.ValueAtHigh),
            ]
        );

    /// <summary>Null if there was no time to plan again.</summary>
    public string? Share =>
        sensitivity.Steady is { } steady
            ? $"{steady.Count:N0} of the plan's {Phrases.Count(plan.Count, "parcel")}"
            : null;

    public string[] Steady => [.. sensitivity.Steady?.Take(MostIds) ?? []];

    public bool HasMore => sensitivity.Steady?.Count > MostIds;

    /// <summary>The most that knowing the parameter would have added.</summary>
    public string Regret =>
        Figures.Like(
            Math.Max(
                0,
                Math.Max(sensitivity.BestAtLow - most.ValueAtLow ?? 0, sensitivity.BestAtHigh - most.ValueAtHigh ?? 0)
            ),
            most.ValueAtHigh
        );
}
