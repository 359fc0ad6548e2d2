using System.Text;
using Foothold.Core.Decomposition;
using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Report;

/// <summary>Writes report.html. Words and tables are plain markup, so they survive a viewer that runs no scripts.</summary>
internal static class ReportPage
{
    /// <summary>The report of a landscape.</summary>
    public static byte[] Write(RunResult result, IReadOnlyList<IterationRecord> iterations, Scenario scenario, Appraisal? appraisal, ResultTables tables)
    {
        var parcels = new ParcelSections(result, scenario, appraisal, tables);
        Html body = $"""
            {AnswerSections.Plan(result)}
            {AnswerSections.Map(scenario, appraisal)}
            {parcels.Sweep()}
            {AnswerSections.OverTime(result, appraisal)}
            {parcels.Chosen()}
            {parcels.NearMisses()}
            {EvidenceSections.Confidence(result, iterations, parcels.Replicates())}
            {EvidenceSections.Repeat(result, scenario)}
            """;
        return Page(result, "Land purchase plan", body, ReportData.Write(result, iterations, appraisal, MapLayers.Of(scenario, tables, appraisal)));
    }

    /// <summary>The report of a stochastic program.</summary>
    public static byte[] Write(RunResult result, IReadOnlyList<IterationRecord> iterations)
    {
        Html body = $"""
            {AnswerSections.Program(result)}
            {EvidenceSections.Confidence(result, iterations, null)}
            {EvidenceSections.Repeat(result, null)}
            """;
        return Page(result, "Stochastic program", body, ReportData.Write(result, iterations, null, null));
    }

    private static byte[] Page(RunResult result, string kind, Html body, string data) => Encoding.UTF8.GetBytes(Html.Of($"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>{result.Scenario} · {kind}</title>
        <style>{Asset("report.css")}</style>
        </head>
        <body>
        <header><b>{result.Scenario}</b><span>{kind}</span><span class="brand">Foothold</span></header>
        <main>
        {body}
        </main>
        <footer>Written by Foothold {typeof(ReportPage).Assembly.GetName().Version?.ToString(3)}. This file is complete in itself and needs no network.</footer>
        <script id="data" type="application/json">{Html.Raw(data)}</script>
        <script type="module">
        {Html.Each(["page.js", "charts.js", "shapes.js", "steering.js", "map.js", "report.js"], Asset)}
        </script>
        </body>
        </html>

        """).ToString());

    private static Html Asset(string name) => Html.Raw(Embedded.Text(typeof(ReportPage).Assembly, "Report." + name));
}
