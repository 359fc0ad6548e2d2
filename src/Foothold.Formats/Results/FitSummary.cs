using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>A species' fit in words. The terminal, the report and fit.json share the sentences.</summary>
internal sealed class FitSummary(string species, Fit fit, SurveyHistory surveys)
{
    // A band for nine futures in ten should hold about that share of the years, which are not independent.
    private const double FewestYearsInBand = 0.6;

    public string Species => species;

    public Fit Fit => fit;

    public CandidateFit Chosen => fit.Candidates[0];

    public int Transitions { get; } = surveys.Turnover().Transitions;

    public List<(string Name, ParameterEstimate Estimate)> Parameters { get; } =
    [
        .. ModelType
            .Named(fit.Candidates[0].Type)
            .Parameters.Zip(fit.Estimation.Estimates, (parameter, estimate) => (parameter.Name, estimate))
            .SkipLast(1),
    ];

    public string Basis =>
        $"The {Chosen.Type} model{OfSpecies} was fitted to "
        + $"{Phrases.Count(surveys.Censuses.Length, "year")} of surveys, "
        + $"{surveys.FirstYear} to {surveys.FirstYear + surveys.Years - 1}, "
        + $"with {Phrases.Count(Transitions, "transition")} from one census to the next.";

    public string Treatment =>
        fit.InfersStates
            ? "Where a patch was not surveyed, or a visit may have missed the species, "
                + "its state was treated as unknown and inferred from the other surveys."
            : "The surveys were taken as true. "
                + "A patch that was not surveyed counted as no source of colonists that year.";

    /// <summary>Whether the model forecasts well enough to plan with: null if that could not be tested.</summary>
    public bool? IsTrusted => fit.Forecast is { } forecast ? forecast.NextCensus.BeatsBoth && !fit.IsCutShort : null;

    public string Verdict =>
        fit switch
        {
            { IsCutShort: true } =>
                "Do not rely on this model: its fit was stopped before it had ended. Allow more time.",
            { Forecast: null } =>
                "The surveys are too few to test the model by a forecast, so treat what it says as tentative.",
            { Forecast: { NextCensus.BeatsBoth: true, AllAtOnce.BeatsBoth: true } } =>
                "The model deserves some trust: it forecast years that it had not seen better than "
                    + "\"nothing changes\" and \"constant rates\", both a census ahead and further.",
            { Forecast.NextCensus.BeatsBoth: true } => "Trust the model for the short term only: "
                + "it beat both simple rules a census ahead, but not over several.",
            _ => "Do not rely on this model: a simple rule forecast the later years at least as well.",
        };

    private string OfSpecies => species.Length > 0 ? $" of {species}" : "";

    /// <summary>What else a reader should know before using it.</summary>
    public IEnumerable<string> Cautions()
    {
        foreach (var (name, estimate) in Parameters.Where(parameter => !parameter.Estimate.IsSettled))
        {
            var fixAt = Parameter(estimate.FixAt ?? estimate.Estimate).Replace(",", "", StringComparison.Ordinal);
            yield return $"The surveys cannot settle {name}: "
                + $"anything from {Parameter(estimate.Low)} to {Parameter(estimate.High)} fits them. "
                + $"Fix it at {fixAt}, or at what is known of the species.";
        }

        var years = fit.Estimation.Years[1..];
        var outside = years.Count(year => year.Observed < year.Low || year.Observed > year.High);
        if (years.Length > 2 && outside > (1 - FewestYearsInBand) * years.Length)
        {
            yield return $"In {outside} of {years.Length} years, occupancy lay outside nine simulated futures in ten. "
                + "The model has no good and bad years, so it understates the swings and the risk of extinction.";
        }

        if (fit.Estimation.CutOff is { } metres)
        {
            yield return $"With so many patches, the fit left out pairs more than {Parameter(metres)} m apart, "
                + "which some colonists may cross.";
        }
    }

    public static List<FitSummary> Of(Scenario scenario) =>
        [
            .. scenario
                .Species.Select(one =>
                    one is { Fit: { } fit, Surveys: { } request }
                        ? new FitSummary(one.Name, fit, request.Surveys)
                        : null
                )
                .OfType<FitSummary>(),
        ];

    /// <summary>An estimate; no number for one that the surveys do not settle.</summary>
    public static string Point(ParameterEstimate estimate) =>
        estimate.IsSettled ? Parameter(estimate.Estimate) : "not settled";

    public static string Span(ParameterEstimate estimate) =>
        estimate switch
        {
            { IsFitted: true } => $"{Parameter(estimate.Low)} to {Parameter(estimate.High)}",
            _ when estimate.Low < estimate.High => $"given as {Parameter(estimate.Low)} to {Parameter(estimate.High)}",
            _ => "fixed",
        };

    /// <summary>Several lines, with no line end after the last.</summary>
    public static string Text(Scenario scenario) =>
        string.Join(
            Environment.NewLine,
            Of(scenario)
                .SelectMany(summary => summary.Lines())
                .Concat(scenario.Notes.Select(note => "Note: " + note))
                .Select(Phrases.Printable)
        );

    private IEnumerable<string> Lines() =>
        [
            Basis,
            .. Parameters.Select(one =>
                "  " + one.Name.PadRight(21) + Point(one.Estimate).PadRight(13) + Span(one.Estimate)
            ),
            $"Intervals are 95%, and the log-likelihood is {Chosen.Peak.LogLikelihood:F3}.",
            Treatment,
            Verdict,
            .. Cautions(),
        ];
}
