using System.Text;

namespace Foothold.Benchmarks.Sections;

/// <summary>The iterations alone, with no closing.</summary>
internal static class Convergence
{
    private const string Alone = "--no-close --gap 0 --validation-samples 0 --max-iterations 10";
    private const int Width = 300;
    private const int Height = 190;

    public static string FigureOne(Bench bench)
    {
        var runs = (
            from budget in (string[])["10%", "20%"]
            from samples in (int[])[10, 20, 40]
            select (
                Label: $"{budget}, {samples} samples",
                Run: bench.Plan(Bench.Woodpecker, $"{Alone} --budget {budget} --samples {samples}")
            )
        ).ToList();
        var panels = string.Concat(
            runs.Select(
                (run, i) =>
                    $"<g transform='translate({i % 3 * Width},{i / 3 * Height})'>{Panel(run.Label, run.Run)}</g>\n"
            )
        );
        File.WriteAllText(
            "docs/images/convergence.svg",
            $"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {3 * Width} {2 * Height}' font-family='sans-serif' font-size='11'>\n<rect width='100%' height='100%' fill='white'/>\n{panels}</svg>\n"
        );
        return "![Value and bound by iteration](images/convergence.svg)\n\n"
            + Bench.Table(
                [
                    "Budget, samples",
                    "Gap at the start",
                    "After 1 iteration",
                    "After the last",
                    "Iterations",
                    "Total, s",
                ],
                runs.Select(run =>
                    (object?[])
                        [
                            run.Label,
                            .. ((Index[])[0, 1, ^1]).Select(at => Gap(run.Run, at)),
                            run.Run.Answer.Iterations,
                            run.Run.Time,
                        ]
                )
            );
    }

    public static string Variants(Bench bench)
    {
        string[] variants =
        [
            "--cluster-size 1",
            "--cluster-size 4",
            "--cluster-size 10",
            "--cluster-size 20",
            "--cluster-size 4 --clustering random",
            "--cluster-size 10 --clustering random",
            "--cluster-size 1 --integer-partition",
            "--cluster-size 10 --integer-partition",
            "--cluster-size 1 --threshold 0.6",
            "--cluster-size 1 --threshold 1",
        ];
        return Bench.Table(
            [
                "Options",
                "Benchmark: dual bound",
                "Value",
                "Undecided",
                "s",
                "Example: dual bound",
                "Value",
                "Undecided",
                "s",
            ],
            variants.Select(variant =>
                (object?[])
                    [
                        $"`{variant}`",
                        .. ((string[])[Bench.Woodpecker, Bench.Example]).SelectMany(scenario =>
                        {
                            var run = bench.Plan(scenario, $"{Alone} --samples 40 {variant}");
                            var iterations = run.Rounds.Skip(1).ToList();
                            return (string[])
                                [
                                    $"{iterations.Min(row => Measurement.Number(row, "dual_bound")):F2}",
                                    $"{run.Answer.Value:F2}",
                                    $"{iterations.Average(row => Measurement.Number(row, "undecided")):F0}",
                                    run.Time,
                                ];
                        }),
                    ]
            )
        );
    }

    private static string Gap(Measurement run, Index round) =>
        $"{100 * Measurement.Number(run.Rounds[round], "gap"):F2}%";

    private static string Panel(string title, Measurement run)
    {
        var (low, high) = (
            Measurement.Number(run.Rounds[0], "value") - 0.1,
            Measurement.Number(run.Rounds[0], "bound") + 0.1
        );
        var svg = new StringBuilder(
            $"<text x='50' y='18' font-weight='bold'>{title}</text><path d='M50,26V160H280' fill='none' stroke='#888'/>"
        );
        svg.AppendJoin(
            "",
            ((int[])[0, 5, 10]).Select(i => $"<text x='{50 + (23 * i)}' y='174' text-anchor='middle'>{i}</text>")
        );
        svg.AppendJoin(
            "",
            ((double[])[low + 0.1, high - 0.1]).Select(level =>
                $"<text x='45' y='{Y(level) + 4:F0}' text-anchor='end'>{level:F2}</text>"
            )
        );
        return svg
            + Line("bound", "#d55e00", -6)
            + Line("value", "#0072b2", -6)
            + "<text x='165' y='186' text-anchor='middle' fill='#555'>iteration</text>";

        double Y(double level) => 160 - (134 * (level - low) / (high - low));

        string Line(string column, string colour, int lift) =>
            $"<polyline fill='none' stroke='{colour}' stroke-width='2' points='{string.Join(' ', run.Rounds.Select((row, i) => $"{50 + (23 * i)},{Y(Measurement.Number(row, column)):F1}"))}'/>"
            + $"<text x='58' y='{Y(Measurement.Number(run.Rounds[0], column)) + lift:F0}' fill='{colour}'>{column}</text>";
    }
}
