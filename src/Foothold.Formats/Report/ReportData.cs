using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Core.Decomposition;
using Foothold.Core.Fitting;
using Foothold.Core.Validation;
using Foothold.Formats.Results;

namespace Foothold.Formats.Report;

/// <summary>The numbers that the report's scripts draw.</summary>
internal static class ReportData
{
    /// <summary>JSON that is safe inside a script element, since the default encoder escapes angle brackets.</summary>
    public static string Write(
        RunResult? result,
        IReadOnlyList<IterationRecord> iterations,
        Appraisal? appraisal,
        JsonObject? map,
        IReadOnlyList<FitSummary> fits
    ) =>
        new JsonObject
        {
            ["years"] = appraisal is null ? null : List(appraisal.Years, year => year),
            ["outlooks"] = appraisal is null
                ? null
                : new JsonObject
                {
                    ["plan"] = Outlook(appraisal.WithPlan),
                    ["greedy"] = result?.Comparison is { GreedyUnfinished: true }
                        ? null
                        : Outlook(appraisal.WithGreedy),
                    ["nothing"] = Outlook(appraisal.WithNothing),
                },
            ["rounds"] = List(iterations, row => new JsonObject
            {
                ["stage"] = row.Stage,
                ["iteration"] = row.Iteration,
                ["value"] = Number(row.Value),
                ["bound"] = Number(row.Bound),
            }),
            ["sweep"] = List(result?.Sweep ?? [], point => new JsonObject
            {
                ["budget"] = point.Budget,
                ["value"] = Number(point.Value),
                ["bound"] = Number(point.Bound),
                ["mean"] = point.Validation?.Mean,
                ["low"] = point.Validation?.Low,
                ["high"] = point.Validation?.High,
            }),
            ["map"] = map,
            ["fits"] = List(fits, summary => Charts(summary.Fit)),
        }.ToJsonString();

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => new([.. items.Select(node)]);

    private static JsonNode? Charts(Fit fit) =>
        JsonSerializer.SerializeToNode(
            new
            {
                fit.Estimation.Years,
                fit.Estimation.Dispersal,
                fit.Estimation.Extinction,
                Calibration = fit.Forecast?.Calibration ?? [],
            },
            FitJson.Options
        );

    private static JsonObject Outlook(Outlook outlook) =>
        new()
        {
            ["mean"] = List(outlook.Mean, number => (float)number),
            ["low"] = List(outlook.Low, number => (float)number),
            ["high"] = List(outlook.High, number => (float)number),
            ["extinct"] = List(outlook.Extinct, number => (float)number),
        };

    private static double? Number(double? number) => number is { } given && double.IsFinite(given) ? given : null;
}
