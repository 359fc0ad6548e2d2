using System.Globalization;
using Foothold.Core;

namespace Foothold.Benchmarks.Sections;

/// <summary>How time and memory grow with the question.</summary>
internal static class Growth
{
    private const string Plain = "--validation-samples 0 --time-limit 600";

    public static string InSamples(Bench bench) =>
        Bench.Table(
            [
                "Samples",
                .. from gap in (string[])["3%", "1%", "0.25%"]
                from method in (string[])["dd", "exact"]
                select $"`{method}` to {gap}",
            ],
            ((int[])[10, 30, 100, 300, 1000]).Select(samples =>
                (object?[])
                    [
                        samples,
                        .. from gap in (string[])["3%", "1%", "0.25%"]
                        from method in (string[])["dd", "exact"]
                        let run = bench.Plan(
                            Bench.Data("woodpecker/scenario.json"),
                            $"{Plain} --samples {samples} --gap {gap} --method {method}"
                        )
                        select $"{run.Time} s, {run.Megabytes:F0} MB{(run.Answer.StopReason == "gap" ? "" : $" ({run.Answer.Gap:P2})")}",
                    ]
            )
        );

    public static string InSize(Bench bench) =>
        Bench.Table(
            ["Patches", "Parcels", "Years", "Value / bound", "`greedy`", "s", "MB"],
            (((int Copies, int Years)[])[(1, 25), (1, 50), (1, 100), (3, 50), (10, 50)]).Select(size =>
            {
                var (scenario, options) = (Tiled(bench, size.Copies), $"{Plain} --samples 20 --horizon {size.Years}");
                var run = bench.Plan(scenario, options);
                return (object?[])
                    [
                        411 * size.Copies,
                        146 * size.Copies,
                        size.Years,
                        run.Bracket,
                        $"{bench.Plan(scenario, options + " --method greedy").Answer.Value:F2}",
                        run.Time,
                        $"{run.Megabytes:F0}",
                    ];
            })
        );

    public static string InBudgets(Bench bench)
    {
        string[] budgets = ["5%", "10%", "15%", "20%", "25%"];
        return Bench.Table(
            ["How", "Total, s"],
            [
                [
                    "One sweep",
                    bench
                        .Run(
                            "foothold.dll",
                            "sweep",
                            Bench.Example,
                            $"--samples 40 --budgets {string.Join(',', budgets)}"
                        )
                        .Time,
                ],
                [
                    "Five runs",
                    $"{budgets.Sum(budget => bench.Plan(Bench.Example, $"--samples 40 --budget {budget}").Seconds):F1}",
                ],
            ]
        );
    }

    // Copies of the example side by side, near enough to colonise each other, each with costs of its own.
    private static string Tiled(Bench bench, int copies)
    {
        var (source, folder) = (
            Path.GetDirectoryName(Bench.Example)!,
            Directory.CreateDirectory(Path.Combine(bench.Folder, $"tiled{copies}")).FullName
        );
        var random = new SplitMix(1);
        Copy("patches.csv", (cells, copy) =>
            $"{cells[0]}_{copy},{Number(cells[1]) + (copy % 4 * 70_000)},{Number(cells[2]) + (copy / 4 * 45_000)},{cells[3]}_{copy},{cells[4]}"
        );
        Copy("parcels.csv", (cells, copy) =>
            $"{cells[0]}_{copy},{Math.Round(Number(cells[1]) * (copy == 0 ? 1 : 0.7 + (0.6 * random.NextDouble())))},{cells[2]}"
        );
        File.Copy(Bench.Example, Path.Combine(folder, "scenario.json"), overwrite: true);
        return Path.Combine(folder, "scenario.json");

        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

        void Copy(string name, Func<string[], int, string> row)
        {
            var lines = File.ReadAllLines(Path.Combine(source, name));
            File.WriteAllLines(
                Path.Combine(folder, name),
                [
                    lines[0],
                    .. from copy in Enumerable.Range(0, copies)
                    from line in lines.Skip(1)
                    select row(line.Split(','), copy),
                ]
            );
        }
    }
}
