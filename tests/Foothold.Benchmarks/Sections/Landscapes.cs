using System.Diagnostics;
using System.Text.Json.Nodes;
using Foothold.Tests;

namespace Foothold.Benchmarks.Sections;

/// <summary>Landscapes of the size that planners bring.</summary>
internal static class Landscapes
{
    private const string Auto = "--samples auto";

    private static readonly (string Name, int Parcels, int Seconds)[] Maps =
    [
        ("tasmania", 1130, 20),
        ("marxan", 1751, 20),
        ("grid50", 2217, 30),
        ("aland-patches", 4292, 30),
        ("grid100", 8902, 60),
        ("washington", 10757, 30),
        ("grid200", 34535, 300),
    ];

    public static string Plans(Bench bench) =>
        Bench.Table(
            ["Map", "Parcels", "Limit, s", "Foothold", "Of the reference", "Greedy", "Flat MIP", "True gap", "s", "MB"],
            Maps.Select(map =>
            {
                var scenario = Bench.Data($"large/{map.Name}.json");
                var run = bench.Plan(scenario, $"{Auto} --time-limit {map.Seconds}");
                var flat = bench
                    .Plan(scenario, $"--method flat --samples 10 --time-limit {Math.Min(map.Seconds, 30)}")
                    .Answer;
                var isGreedy = flat.Notes.Any(note => note.Contains("so this one is greedy", StringComparison.Ordinal));
                return (object?[])
                    [
                        map.Name,
                        $"{map.Parcels:N0}",
                        map.Seconds,
                        $"{run.Answer.Validation!.Mean:N1}",
                        $"{100 * OfReference(run, scenario, map.Parcels):F1}%",
                        Greedy(run),
                        isGreedy ? "none" : $"{flat.Validation!.Mean:N1}",
                        TrueGap(run),
                        run.Time,
                        $"{run.Megabytes:F0}",
                    ];
            })
        );

    /// <summary>The largest map has this limit in <see cref="Plans"/> already.</summary>
    public static string TrueGaps(Bench bench) =>
        Bench.Table(
            ["Map", "True gap", "Stop reason", "s"],
            Maps.Where(map => map.Seconds < 300)
                .Select(map =>
                {
                    var run = bench.Plan(Bench.Data($"large/{map.Name}.json"), Auto);
                    return (object?[])[map.Name, TrueGap(run), $"`{run.Answer.StopReason}`", run.Time];
                })
        );

    public static string Largest(Bench bench) =>
        Bench.Table(
            ["Map", "Limit, s", "Foothold", "Greedy", "Budget spent", "True gap", "s", "MB"],
            (((string Name, int Seconds)[])[("grid200", 5), ("grid200", 30), ("grid350", 240)]).Select(map =>
            {
                var run = bench.Plan(Bench.Data($"large/{map.Name}.json"), $"{Auto} --time-limit {map.Seconds}");
                var answer = run.Answer;
                return (object?[])
                    [
                        map.Name,
                        map.Seconds,
                        $"{answer.Validation!.Mean:N1}",
                        Greedy(run),
                        $"{100 * answer.Cost / answer.Budget:F1}%",
                        TrueGap(run),
                        run.Time,
                        $"{run.Megabytes:F0}",
                    ];
            })
        );

    public static string Small(Bench bench) =>
        Bench.Table(
            ["Map", "Foothold", "Greedy", "True gap", "s"],
            (
                ((string Name, string Path)[])
                    [
                        ("Example", Bench.Example),
                        ("Benchmark", Bench.Data("woodpecker/scenario.json")),
                        ("Åland", Bench.Data("aland/scenario.json")),
                    ]
            ).Select(map =>
            {
                var run = bench.Plan(map.Path, Auto);
                return (object?[])[map.Name, $"{run.Answer.Validation!.Mean:N1}", Greedy(run), TrueGap(run), run.Time];
            })
        );

    public static string Corridors(Bench bench) =>
        Bench.Table(
            ["Instance", "Optimum", "Value", "Of the optimum", "Bound", "s"],
            Steiner.Instances.Select(opened =>
            {
                var scenario = Steiner.WriteScenario(
                    Bench.Data($"steiner/{opened.Name}.stp"),
                    Path.Combine(bench.Folder, opened.Name)
                );
                var run = bench.Plan(scenario, "--time-limit 30 --gap 0");
                var (value, bound) = (run.Answer.Value, run.Answer.Bound);
                return (object?[])
                    [opened.Name, opened.Optimum, value, $"{100 * value / opened.Optimum:F1}%", bound, run.Time];
            })
        );

    public static string Scaling(Bench bench)
    {
        const string Options = $"{Auto} --true-gap 1.5%";
        var scenario = Bench.Data("large/washington.json");
        List<(string How, Measurement Run)> runs =
        [
            ("`plan`, one thread", bench.Plan(scenario, $"{Options} --threads 1")),
            ("`plan`, two threads", bench.Plan(scenario, $"{Options} --threads 2")),
        ];
        using var service = new LocalService(bench);
        runs.Add(
            (
                "One `serve` of one thread",
                bench.Run("foothold.dll", "submit", scenario, $"{Options} --url {LocalService.Url}")
            )
        );
        service.AddWorker();
        runs.Add(("Two of them", bench.Run("foothold.dll", "submit", scenario, $"{Options} --url {LocalService.Url}")));
        return Bench.Table(
            ["How", "Validation", "True gap", "s"],
            runs.Select(row =>
                (object?[])[row.How, $"{row.Run.Answer.Validation!.Mean:F3}", TrueGap(row.Run), row.Run.Time]
            )
        );
    }

    private static string TrueGap(Measurement run) => $"{100 * run.Answer.TrueGap!.Share:F1}%";

    private static string Greedy(Measurement run) =>
        run.Answer.Comparison is { GreedyUnfinished: false } versus ? $"{versus.Greedy.Mean:N1}" : "unfinished";

    private static double OfReference(Measurement run, string scenario, int parcels)
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "foothold.dll"),
            "evaluate",
            scenario,
            "--json",
            "--plan",
            Path.Combine(run.Folder, "result.json"),
            "--against",
            Path.ChangeExtension(scenario, "plan.txt"),
            "--samples",
            parcels > 20_000 ? "200" : "2000",
        ];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        var plans = JsonNode.Parse(process.StandardOutput.ReadToEnd())!["plans"]!;
        return (double)plans[0]!["validation"]!["mean"]! / (double)plans[1]!["validation"]!["mean"]!;
    }
}
