namespace Foothold.Benchmarks.Sections;

/// <summary>Every method on the same question.</summary>
internal static class Methods
{
    private const int Cap = 30;
    private static readonly string[] All = ["dd", "exact", "greedy", "paper", "flat", "peer"];

    public static string TableOne(Bench bench) =>
        Compare(
            bench,
            [
                .. from budget in (string[])["10%", "20%"]
                from samples in (int[])[10, 20, 40]
                select ($"{budget}, {samples}", Bench.Woodpecker, budget, samples),
            ]
        );

    public static string OtherMaps(Bench bench) =>
        Compare(
            bench,
            [
                ("example, 10%, 20", Bench.Example, "10%", 20),
                ("Åland, 10%, 20", Bench.Data("aland/scenario.json"), "10%", 20),
                ("pika, 30%, 20", Bench.Data("pika/scenario.json"), "30%", 20),
            ]
        );

    private static string Compare(Bench bench, (string Label, string Scenario, string Budget, int Samples)[] rows)
    {
        var runs = rows.Select(row => (row.Label, Runs: Array.ConvertAll(All, method =>
                    {
                        var options = $"--budget {row.Budget} --samples {row.Samples} --time-limit {Cap}";
                        return method == "peer"
                            ? bench.Run("Foothold.Benchmarks.dll", "peer", row.Scenario, options)
                            : bench.Plan(row.Scenario, $"{options} --method {method} --gap 0 --validation-samples 0");
                    })))
            .ToList();
        string[] names = [.. All.Select(method => method == "peer" ? "SCIP, reduced" : $"`{method}`")];
        return "Value / bound:\n\n"
            + Bench.Table(
                ["Budget, samples", .. names],
                runs.Select(row => (object?[])[row.Label, .. row.Runs.Select(run => run.Bracket)])
            )
            + "\nSeconds, as first achieved / total (per iteration):\n\n"
            + Bench.Table(
                ["Budget, samples", .. names],
                runs.Select(row => (object?[])[row.Label, .. row.Runs.Select(Times)])
            );
    }

    // SCIP does not say when it found its plan.
    private static string Times(Measurement run) =>
        run.Answer.Method is "flat" or "peer" || run.Answer.Plan.Count == 0
            ? $"– / {run.Time}"
            : $"{run.Answer.Seconds.BestFound:F1} / {run.Time}{(run.PerIteration == "" ? "" : $" ({run.PerIteration})")}";
}
