using Foothold.Core.Decomposition;
using Foothold.Core.Validation;
using Foothold.Formats.Pages;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Report;

/// <summary>
/// What report.liquid shows. Words and tables are plain markup, so they survive a viewer that runs no scripts.
/// </summary>
/// <param name="Data">JSON for the scripts, in which angle brackets are escaped already.</param>
internal sealed record ReportPage(
    string Name,
    string Kind,
    Prose[] Notes,
    EvidenceView? Evidence,
    RepeatView? Repeat,
    string Data
)
{
    private static readonly PageRenderer Renderer = new(typeof(ReportPage).Assembly);

    public string? Version { get; } = typeof(ReportPage).Assembly.GetName().Version?.ToString(3);

    public AnswerView? Answer { get; init; }

    public ParcelsView? Parcels { get; init; }

    public bool HasMap { get; init; }

    public ProgramView? Program { get; init; }

    public SpeciesView? Species { get; init; }

    public FitView[] Fits { get; init; } = [];

    public SensitivityView? Sensitivity { get; init; }

    public string[] Alternatives { get; init; } = [];

    /// <summary>The report of fits alone.</summary>
    public static byte[] Write(Scenario scenario, IReadOnlyList<FitSummary> fits)
    {
        var page = new ReportPage(
            scenario.Name,
            "Fitted model",
            [.. scenario.Notes.Select(Prose.Of)],
            null,
            null,
            ReportData.Write(null, [], null, null, fits)
        );
        return Renderer.Render("report", page with { Fits = ViewsOf(fits) });
    }

    /// <summary>The report of a landscape.</summary>
    public static byte[] Write(
        RunResult result,
        IReadOnlyList<IterationRecord> iterations,
        Scenario scenario,
        Appraisal? appraisal,
        ResultTables tables
    )
    {
        var fits = FitSummary.Of(scenario);
        var data = ReportData.Write(result, iterations, appraisal, MapLayers.Of(scenario, tables, appraisal), fits);
        var page = Of(result, iterations, scenario, "Land purchase plan", data) with
        {
            Answer = new AnswerView(result, scenario, tables, appraisal),
            Species = result.Species is { } each ? new SpeciesView(each) : null,
            Parcels = new ParcelsView(result, scenario, appraisal, tables),
            HasMap = scenario.Geography is not null,
            Alternatives = [.. result.Alternatives?.Select(ResultSummary.Describe) ?? []],
            Fits = ViewsOf(fits),
            Sensitivity = result.Sensitivity is { } sensitivity ? new SensitivityView(sensitivity, result.Plan) : null,
        };
        return Renderer.Render("report", page);
    }

    /// <summary>The report of a stochastic program.</summary>
    public static byte[] Write(RunResult result, IReadOnlyList<IterationRecord> iterations)
    {
        var page = Of(
            result,
            iterations,
            null,
            "Stochastic program",
            ReportData.Write(result, iterations, null, null, [])
        );
        return Renderer.Render("report", page with { Program = new ProgramView(result) });
    }

    private static FitView[] ViewsOf(IReadOnlyList<FitSummary> fits) =>
        [.. fits.Select((fit, place) => new FitView(fit, place))];

    private static ReportPage Of(
        RunResult result,
        IReadOnlyList<IterationRecord> iterations,
        Scenario? scenario,
        string kind,
        string data
    )
    {
        string[] early = result.StopReason is StopReasons.TimeLimit or StopReasons.Cancelled or StopReasons.Failed
            ?
            [
                $"The search stopped early because {ResultSummary.Reason(result)}. "
                    + "This is the best answer found by then.",
            ]
            : [];
        Prose[] notes = [.. early.Concat(ResultSummary.ClosingNotes(result)).Select(Prose.Of)];
        return new ReportPage(
            result.Scenario,
            kind,
            notes,
            new EvidenceView(result, iterations),
            new RepeatView(result, scenario),
            data
        );
    }
}
