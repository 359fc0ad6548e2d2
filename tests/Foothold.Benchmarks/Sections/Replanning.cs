using System.Globalization;

namespace Foothold.Benchmarks.Sections;

internal static class Replanning
{
    private const int ValueLostColumn = 5;

    public static string AfterOneLock(Bench bench)
    {
        (string Name, string Path, int Seconds)[] maps =
        [
            ("Example", Bench.Example, 300),
            ("aland-patches", Bench.Data("large/aland-patches.json"), 30),
            ("washington", Bench.Data("large/washington.json"), 30),
            ("grid200", Bench.Data("large/grid200.json"), 120),
        ];
        return Bench.Table(
            ["Map", "Limit, s", "First run", "Without a middling parcel", "Without the best"],
            maps.Select(map => Row(bench, map.Name, map.Path, map.Seconds))
        );
    }

    private static object?[] Row(Bench bench, string name, string scenario, int seconds)
    {
        var options = $"--samples auto --time-limit {seconds}";
        var first = bench.Plan(scenario, options);
        var ranked = File.ReadLines(Path.Combine(first.Folder, "plan.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Where(cells => cells[ValueLostColumn].Length > 0)
            .OrderByDescending(cells => double.Parse(cells[ValueLostColumn], CultureInfo.InvariantCulture))
            .Select(cells => cells[0])
            .ToList();
        Measurement Without(string id) => bench.Plan(scenario, $"{options} --from {first.PlanFile} --exclude {id}");
        static string Cell(Measurement run) => $"{run.Time} s, {100 * run.Answer.TrueGap!.Share:F1}%";

        return [name, seconds, Cell(first), Cell(Without(ranked[ranked.Count / 2])), Cell(Without(ranked[0]))];
    }
}
