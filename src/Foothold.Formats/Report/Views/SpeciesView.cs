using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>How each species fares, and what it gives up for the others.</summary>
internal sealed class SpeciesView(IReadOnlyList<SpeciesResult> species)
{
    public bool HasTradeOffs => species.Any(one => one.GivenUp is not null);

    public TableView Table =>
        TableView.Of(
            "each-species",
            species,
            [
                new("Species", one => DecisionSummary.NameOf(one)),
                species.All(one => one.Weight == 1)
                    ? null
                    : new("Weight", one => Phrases.Amount(one.Weight), one => one.Weight) { Minor = true },
                new(
                    "Expected",
                    one => new TableCell(Figures.Value(one.Validation?.Mean ?? one.Value)) { IsStrong = true },
                    one => one.Validation?.Mean ?? one.Value
                ),
                Column("95% interval", one => one.Validation, Figures.Range, isMinor: true),
                species.All(one => one.Target is null)
                    ? null
                    : new("Target", one => one.Target is { } target ? Phrases.Amount(target) : "–", one => one.Target),
                Column(
                    "If nothing is bought",
                    one => one.Nothing,
                    nothing => Figures.Value(nothing.Mean),
                    isMinor: true
                ),
                Column("Persists", one => one.Persistence?.Plan, SurvivalSummary.Cell, isMinor: true),
                Column("Absent in the last year", one => one.ExtinctionRisk, SurvivalSummary.Cell, isMinor: true),
                Column(
                    "Given up for the others",
                    one => one.GivenUp,
                    loss => Figures.Like(Math.Max(0, loss.Mean), 10),
                    isMinor: false
                ),
            ]
        );

    private TableColumn<SpeciesResult>? Column(
        string title,
        Func<SpeciesResult, Estimate?> figure,
        Func<Estimate, string> text,
        bool isMinor
    ) =>
        species.All(one => figure(one) is null)
            ? null
            : new(title, one => figure(one) is { } known ? text(known) : "–", one => figure(one)?.Mean)
            {
                Minor = isMinor,
            };
}
