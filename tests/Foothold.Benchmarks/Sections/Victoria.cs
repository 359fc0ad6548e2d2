using System.Globalization;
using System.Text.Json;

namespace Foothold.Benchmarks.Sections;

/// <summary>
/// Three of Victoria's species under its four outlooks, from the published rasters. Their dispersal is made up.
/// </summary>
internal static class Victoria
{
    private const int Today = 2020;

    private static readonly (string Name, int Radius, double Extinction)[] Species =
    [
        ("Mixophyes_balbus", 6500, 0.2),
        ("Gymnobelideus_leadbeateri", 6500, 0.15),
        ("Stipiturus_mallee", 9000, 0.25),
    ];

    public static string Margins(Bench bench)
    {
        var file = Scenario(bench, heedsClimate: true);
        var run = bench.Plan(file, "--time-limit 240");
        var unaware = bench.Plan(Scenario(bench, heedsClimate: false), "--time-limit 120 --validation-samples 0");
        var scores = Bench.Compare(file, 500, run.PlanFile, unaware.PlanFile);
        var versus = run.Answer.Comparison!;
        static string Margin(Estimate gain) => $"{gain.Mean:F0} ({gain.Low:F0} to {gain.High:F0})";
        return Bench.Table(
            [
                "Expected cells",
                "True gap",
                "s",
                "MB",
                "Above greedy",
                "Above the plan that ignores climate",
                "Above buying nothing",
            ],
            [
                [
                    $"{run.Answer.Validation!.Mean:N0}",
                    $"{100 * run.Answer.TrueGap!.Share:F1}%",
                    run.Time,
                    $"{run.Megabytes:F0}",
                    Margin(versus.GainOverGreedy),
                    Margin(scores.Difference!),
                    Margin(versus.GainOverNothing),
                ],
            ]
        );
    }

    private static string Scenario(Bench bench, bool heedsClimate)
    {
        static string Data(string name) => Path.GetFullPath(Bench.Data($"victoria/{name}"));
        var path = Data("vic_species.tif");
        var bands = File.ReadLines(Data("vic_cmip6.csv"))
            .Skip(1)
            .Select(line => line.Replace("\"", "", StringComparison.Ordinal).Split(','))
            .ToLookup(
                row => row[2],
                row => (Number: row[0], Outlook: row[8], Year: int.Parse(row[9], CultureInfo.InvariantCulture) - Today)
            );
        var species = Species.Select(one => new
        {
            one.Name,
            Model = new
            {
                Type = "territorial",
                one.Radius,
                Alpha = 0.02,
                Decay = 0.0004,
                one.Extinction,
            },
            Occupied = new { Path = path, Band = bands[one.Name].Single(band => band.Year < 0).Number },
            Habitat = bands[one.Name]
                .Where(band => heedsClimate || band.Year < 0)
                .Select(band => new
                {
                    Path = path,
                    Band = band.Number,
                    Year = Math.Max(0, band.Year),
                    Outlook = band.Year < 0 ? null : band.Outlook,
                }),
        });
        var rasters = new Dictionary<string, string>
        {
            ["cost"] = Data("vic_cost.tif"),
            ["locked_in"] = Data("vic_pa.tif"),
        };
        var scenario = new
        {
            Patches = new { Rasters = rasters },
            Species = species,
            Horizon = 70,
            Budget = "5%",
            Samples = "auto",
        };
        return bench.Write(
            $"victoria-{heedsClimate}.json",
            JsonSerializer.Serialize(scenario, JsonSerializerOptions.Web)
        );
    }
}
