using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>A fitted model, and the evidence for and against it.</summary>
/// <param name="place">Among the report's fits, from 0.</param>
internal sealed class FitView(FitSummary summary, int place)
{
    public int Place => place;

    public string? Species => summary.Species.Length > 0 ? summary.Species : null;

    public string Verdict => summary.Verdict;

    public string Basis => summary.Basis;

    public string Treatment => summary.Treatment;

    public string[] Cautions { get; } = [.. summary.Cautions()];

    public bool HasExtinctionChart => summary.Fit.Estimation.Extinction.X.Length > 1;

    public TableView Parameters =>
        TableView.Of(
            $"parameters-{place}",
            summary.Parameters,
            [
                new("Parameter", one => one.Name),
                new("Estimate", one => FitSummary.Point(one.Estimate)),
                new("95% interval", one => FitSummary.Span(one.Estimate)),
            ]
        );

    /// <summary>Null if there was no choice.</summary>
    public TableView? Candidates =>
        summary.Fit.Candidates is [var best, _, ..] all
            ? TableView.Of(
                $"candidates-{place}",
                all,
                [
                    new("Model", one => one.Type + (FitJson.HasBackground(one) ? ", with background" : "")),
                    new("Log-likelihood", one => $"{one.Peak.LogLikelihood:N1}", one => one.Peak.LogLikelihood),
                    new("AIC above the best", one => $"{one.Aic - best.Aic:N1}", one => one.Aic),
                ]
            )
            : null;

    public string? Tested =>
        summary.Fit.Forecast is { } forecast
            ? $"Fitted to the years up to {forecast.FittedUntil}, "
                + $"the model forecast {Phrases.Count(forecast.Surveys, "survey")} of the "
                + $"{Phrases.Count(forecast.Censuses, "later year")}."
            : null;

    public TableView? Forecast => summary.Fit.Forecast is { } forecast ? Scores(forecast) : null;

    private TableView Scores(Forecast forecast)
    {
        (string Name, Func<ForecastScores, double> Score)[] rules =
        [
            ("This model", scores => scores.Model),
            ("Nothing changes", scores => scores.NothingChanges),
            ("Constant rates", scores => scores.ConstantRates),
        ];
        return TableView.Of(
            $"forecast-{place}",
            rules,
            [
                new("Forecast", rule => rule.Name),
                new(
                    "Error a census ahead",
                    rule => $"{rule.Score(forecast.NextCensus):F4}",
                    rule => rule.Score(forecast.NextCensus)
                ),
                new(
                    "Error, all years at once",
                    rule => $"{rule.Score(forecast.AllAtOnce):F4}",
                    rule => rule.Score(forecast.AllAtOnce)
                ),
            ]
        );
    }
}
