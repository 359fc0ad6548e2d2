using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Formats.Scenarios;

namespace Foothold.Benchmarks.Sections;

/// <summary>Each richer decision by itself, on the benchmark's map.</summary>
internal static class Decisions
{
    private const string Quickly = "--samples auto --true-gap 0.5% --time-limit 40 --validation-samples 0";

    public static string Gaps(Bench bench) =>
        Bench.Table(
            ["Feature", "`--gap`", "Reached", "s", "MB"],
            Variants(bench)
                .Select(variant =>
                {
                    var run = bench.Plan(variant.File, $"--samples 20 --gap {variant.Gap} --time-limit 60");
                    return (object?[])
                        [variant.Name, variant.Gap, $"{100 * run.Answer.Gap:F1}%", run.Time, $"{run.Megabytes:F0}"];
                })
        );

    public static string TrueGaps(Bench bench) =>
        Bench.Table(
            ["Feature", "True gap", "s", "MB"],
            Variants(bench)
                .Skip(3)
                .Take(4)
                .Select(variant =>
                {
                    var run = bench.Plan(variant.File, "--samples auto --time-limit 30");
                    return (object?[])
                        [variant.Name, $"{100 * run.Answer.TrueGap!.Share:F1}%", run.Time, $"{run.Megabytes:F0}"];
                })
        );

    public static string Gains(Bench bench)
    {
        var plain = bench.Plan(
            Scenario(bench, "plain", "{}"),
            Quickly.Replace("samples 0", "samples 500", StringComparison.Ordinal)
        );

        // As a planner would buy a plan over the years: the most valuable for its cost first.
        var rows = File.ReadLines(Path.Combine(plain.Folder, "plan.csv")).Skip(1).Select(line => line.Split(','));
        var ranked = bench.Write(
            "ranked.txt",
            string.Join('\n', rows.OrderByDescending(row => Number(row[5]) / Number(row[1])).Select(row => row[0]))
        );
        var variants = Variants(bench).ToList();
        var bothSpecies = bench.Plan(variants[1].File, Quickly);
        return Bench.Table(
            ["Feature", "Measure", "Planned with it", "Without", "Gain (95% interval)"],
            variants.Select(variant =>
            {
                var with = variant == variants[1] ? bothSpecies : bench.Plan(variant.File, Quickly);
                if (with.Answer.CostBound is not null)
                {
                    var (cost, usual) = (
                        with.Answer.Cost!.Value / 1e6,
                        CostByTrial(bench, variants[1].File, variant.File) / 1e6
                    );
                    return [variant.Name, variant.Measure, $"{cost:F1}", $"{usual:F1}", $"{usual - cost:F1}"];
                }

                var scores = Bench.Compare(
                    variant.File,
                    4000,
                    with.PlanFile,
                    with.Answer.Objective is null ? ranked : bothSpecies.PlanFile
                );
                var (gain, format) = (scores.Difference!, with.Answer.Objective is null ? "F1" : "F2");
                string Text(double number) =>
                    number.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
                return (object?[])
                    [
                        variant.Name,
                        variant.Measure,
                        Text(scores.Plans[0].Validation.Mean),
                        Text(scores.Plans[1].Validation.Mean),
                        $"{Text(gain.Mean)} ({Text(gain.Low)} to {Text(gain.High)})",
                    ];
            })
        );
    }

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    // Raises the budget of a plan for the plain sum, a percent at a time, until it meets both targets.
    private static double CostByTrial(Bench bench, string summed, string withTargets) =>
        Enumerable
            .Range(10, 40)
            .Select(percent =>
                bench.Plan(summed, $"--budget {percent}% --samples auto --max-iterations 2 --validation-samples 0")
            )
            .First(run =>
                Bench
                    .Compare(withTargets, 2000, run.PlanFile)
                    .Plans[0]
                    .Species!.All(species => species.Validation.Mean >= species.Target)
            )
            .Answer.Cost!.Value;

    private static IEnumerable<(string Name, string Measure, string Gap, string File)> Variants(Bench bench)
    {
        const string Patches = "occupied patches";
        var (patches, parcels) = ScenarioReader.ReadFile(Bench.Data("woodpecker/scenario.json")).Landscape;
        var fromWest = patches.OrderBy(patch => patch.Position.X).ToList();
        string Lost(string outlook, int count) =>
            string.Concat(
                fromWest
                    .Take(count)
                    .Select((patch, rank) => $"{patch.Id},{10 * (1 + (3 * rank / count))},{outlook},0\n")
            );
        bench.Write(
            "habitat.csv",
            "id,year,outlook,habitat\n" + Lost("mild", patches.Count / 4) + Lost("harsh", patches.Count / 2)
        );
        bench.Write(
            "releases.csv",
            "id,release_cost\n"
                + string.Concat(patches.Where((_, place) => place % 4 == 0).Select(patch => $"{patch.Id},20000\n"))
        );
        bench.Write(
            "threats.csv",
            "id,loss_risk\n"
                + string.Concat(
                    parcels.Select((parcel, place) => $"{parcel.Id},{(place % 2 == 0 ? "0.005" : "0.05")}\n")
                )
        );
        var species = $$"""
            "species": [{"name": "first", "target": 50},
                        {"name": "second", "target": 30, "model": {"type": "territorial", "radius": 2500, "alpha": 0.1, "decay": 0.001, "extinction": 0.2},
                         "occupied": {{JsonSerializer.Serialize(
                patches.OrderByDescending(patch => patch.Position.Y).Take(12).Select(patch => patch.Id)
            )}} }]
            """;
        (string Name, string Measure, string Gap, string Keys)[] all =
        [
            (
                "Loss risk of 0.5% or 5% by parcel",
                Patches,
                "2%",
                $$""" "parcels": {"path": {{Quoted("parcels.csv")}}, "join": "threats.csv"}"""
            ),
            ("A second species", "both species' patches", "2%", species),
            ("The west dries out", Patches, "2%", """ "habitat": "habitat.csv" """),
            (
                "Least cost, two targets",
                "cost, in millions",
                "2%",
                species + """, "objective": "leastCost", "budget": null"""
            ),
            ("Worst-off species", "lowest value over target", "5%", species + """, "objective": "worstSpecies" """),
            ("Risk of 20%", "patches in the worst fifth", "5%", """ "risk": "20%" """),
            ("Five dates", Patches, "5%", """ "budget": {"0": "2%", "5": "2%", "10": "2%", "15": "2%", "20": "2%"}"""),
            (
                "Releases",
                Patches,
                "2%",
                $$""" "patches": {"path": {{Quoted("patches.csv")}}, "join": "releases.csv"}"""
            ),
        ];
        return all.Select(
            (one, place) => (one.Name, one.Measure, one.Gap, Scenario(bench, $"variant{place}", $"{{{one.Keys}}}"))
        );
    }

    private static string Quoted(string file) =>
        JsonSerializer.Serialize(Path.GetFullPath(Bench.Data($"woodpecker/{file}")));

    private static string Scenario(Bench bench, string name, string keys)
    {
        var scenario = JsonNode.Parse(File.ReadAllText(Bench.Data("woodpecker/scenario.json")))!;
        var tables = JsonNode
            .Parse($$"""{"patches": {{Quoted("patches.csv")}}, "parcels": {{Quoted("parcels.csv")}} }""")!
            .AsObject();
        foreach (var (key, value) in tables.Concat(JsonNode.Parse(keys)!.AsObject()))
        {
            scenario[key] = value?.DeepClone();
        }

        return bench.Write($"{name}.json", scenario.ToJsonString());
    }
}
