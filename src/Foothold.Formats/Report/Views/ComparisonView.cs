using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>The plan beside the greedy plan and buying nothing.</summary>
/// <param name="Greedy">Null if that plan was not finished.</param>
internal sealed record ComparisonView(
    string Plan,
    string Nothing,
    string? Greedy,
    bool IsTooClose,
    string Futures,
    ComparisonRow[] Rows
)
{
    /// <summary>Null if there were no fresh samples.</summary>
    public static ComparisonView? Of(RunResult result)
    {
        if (result is not { Validation: { } fresh, Comparison: { } versus, ExtinctionRisk: { } risk })
        {
            return null;
        }

        var lasts = result.Persistence;
        var most = Math.Max(fresh.Mean, versus.Greedy.Mean);
        ComparisonRow[] greedy = versus.GreedyUnfinished
            ? []
            : [Row("greedy", "Greedy plan", versus.Greedy, versus.GreedyCost, risk.Greedy, lasts?.Greedy)];
        return new ComparisonView(
            Figures.Value(fresh.Mean),
            Figures.Value(versus.Nothing.Mean),
            versus.GreedyUnfinished ? null : Figures.Value(versus.Greedy.Mean),
            versus is { GreedyUnfinished: false, GainOverGreedy: { Low: < 0, High: > 0 } },
            Phrases.Count(fresh.Samples, "simulated future"),
            [
                Row("plan", "This plan", fresh, result.Cost ?? 0, risk.Plan, lasts?.Plan),
                .. greedy,
                Row("nothing", "Buy nothing", versus.Nothing, 0, risk.Nothing, lasts?.Nothing),
            ]
        );

        ComparisonRow Row(
            string kind,
            string name,
            Estimate value,
            double cost,
            Estimate empty,
            Estimate? persistence
        ) =>
            new(
                kind,
                name,
                TableView.BarOf(value.Mean, most),
                Figures.Like(value.Mean, most),
                Figures.RangeLike(value, most),
                Figures.Money(cost),
                SurvivalSummary.Cell(empty),
                persistence is null ? "–" : SurvivalSummary.Cell(persistence)
            );
    }
}

internal sealed record ComparisonRow(
    string Kind,
    string Name,
    string Bar,
    string Mean,
    string Interval,
    string Cost,
    string Empty,
    string Persists
);
