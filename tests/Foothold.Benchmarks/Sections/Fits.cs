using System.Text.Json.Nodes;
using Foothold.Core.Fitting;
using Foothold.Tests;

namespace Foothold.Benchmarks.Sections;

internal static class Fits
{
    public static string OfPublicSurveys(Bench bench)
    {
        var surveys = new PublicSurveys(Bench.Data);
        (string Name, string Scenario)[] sets =
        [
            ("Åland's fritillaries", surveys.Aland()),
            ("Assynt's water voles", surveys.Voles()),
            ("Bodie's pikas", surveys.Pika()),
        ];
        return Bench.Table(
            [
                "Surveys",
                "Transitions",
                "Chosen",
                "Fit, s",
                "MB",
                "A census ahead",
                "All at once",
                "Fit and plan, s",
                "True gap",
            ],
            sets.Select(set =>
            {
                var file = Path.Combine(bench.Folder, "surveys.json");
                File.WriteAllText(file, set.Scenario);
                var fitted = bench.Run("foothold.dll", "fit", file, "");
                var fit = JsonNode.Parse(File.ReadAllText(Path.Combine(fitted.Folder, "fit.json")))!;
                var planned = bench.Plan(file, "--time-limit 85");
                string Scores(string key) =>
                    string.Join(
                        " / ",
                        fit["forecast"]![key]!.AsObject().Take(3).Select(score => $"{(double)score.Value!:F3}")
                    );
                return (object?[])
                    [
                        set.Name,
                        $"{(int)fit["transitions"]!:N0}",
                        fit["type"],
                        $"{fitted.Seconds:F1}",
                        $"{fitted.Megabytes:F0}",
                        Scores("nextCensus"),
                        Scores("allAtOnce"),
                        planned.Time,
                        $"{100 * planned.Answer.TrueGap!.Share:F1}%",
                    ];
            })
        );
    }

    /// <summary>What ignoring missed detections or missing years does to the estimates.</summary>
    public static string Bias(Bench _)
    {
        var plain = Metapopulation.Incidence with { Patches = 200, Years = 16 };
        var missed = plain.With(ModelType.Incidence.Detection, 0.7) with { Visits = 3 };
        var gapped = plain with { SkipsEveryThirdYear = true };
        static SurveyHistory AsIs(SurveyHistory surveys) => surveys;
        static SurveyHistory Closed(SurveyHistory surveys) =>
            surveys with
            {
                Visits = [.. surveys.Censuses.Select(year => surveys.Visits[year])],
                Finds = [.. surveys.Censuses.Select(year => surveys.Finds[year])],
            };
        return Bench.Table(
            ["Surveys", "`dispersalDistance`", "`colonization`", "`extinction`", "`extinctionExponent`"],
            [
                Row("Detection 0.7, three visits: fitted", missed, missed.Candidate, AsIs),
                Row("The same, ignored", missed, plain.Candidate, AsIs),
                Row("Detection 0.7, one visit: ignored", missed with { Visits = 1 }, plain.Candidate, AsIs),
                Row("Every third year missing: unknown", gapped, plain.Candidate, AsIs),
                Row("The same, with censuses taken as years", gapped, plain.Candidate, Closed),
            ]
        );
    }

    private static object?[] Row(
        string name,
        Metapopulation world,
        Candidate candidate,
        Func<SurveyHistory, SurveyHistory> read
    )
    {
        var fits = Enumerable
            .Range(0, 40)
            .AsParallel()
            .Select(seed =>
            {
                var (landscape, surveys) = world.Survey(seed);
                return new Fitter(new FitRequest([candidate], read(surveys)), landscape)
                    .FitCandidate(candidate, CancellationToken.None)[0]
                    .Peak.Values;
            })
            .ToList();
        return [name, .. ((int[])[0, 1, 4, 5]).Select(i => $"{fits.Average(fit => fit[i]) / world.Truth[i]:F2}")];
    }
}
