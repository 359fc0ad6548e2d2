using System.Globalization;

namespace Foothold.Tests;

/// <summary>Steiner tree problems with revenues, a budget and a hop limit, from the 11th DIMACS Challenge.</summary>
internal static class Steiner
{
    /// <summary>From Sinnl and Ljubić (2016).</summary>
    public static IReadOnlyList<(string Name, int Optimum)> Instances { get; } =
    [
        ("C08-10-20-5", 230),
        ("C09-100-20-5", 3133),
        ("C10-100-50-5", 1940),
        ("C03-100-30-15", 1343),
        ("C13-10-100-5", 257),
        ("C08-10-50-15", 171),
        ("C10-100-50-25", 2683),
        ("C15-100-100-15", 5889),
        ("C18-10-1000-15", 341),
    ];

    /// <summary>
    /// Vertices become conserved patches, and edges the land for sale between them, so a hop is two years.
    /// </summary>
    /// <returns>The path of a scenario with the instance's optimum.</returns>
    public static string WriteScenario(string instance, string folder)
    {
        var rows = File.ReadLines(instance)
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(row => row.Length > 1)
            .ToLookup(row => row[0]);
        int Given(string key) => int.Parse(rows[key].First()[1], CultureInfo.InvariantCulture);
        var revenues = rows["PV"].ToDictionary(row => row[1], row => row[2]);

        List<string> patches = ["id,cost,status,occupied,weight"];
        List<string> links = ["from,to,probability"];
        for (var vertex = 1; vertex <= Given("Nodes"); vertex++)
        {
            var occupied = vertex == Given("Root") ? 1 : 0;
            patches.Add($"v{vertex},0,conserved,{occupied},{revenues.GetValueOrDefault($"{vertex}", "0")}");
        }

        foreach (var (edge, row) in rows["E"].Index())
        {
            patches.Add($"e{edge},{row[3]},available,0,0");
            links.AddRange(row[1..3].SelectMany(end => new[] { $"v{end},e{edge},1", $"e{edge},v{end},1" }));
        }

        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Combine(folder, "patches.csv"), patches);
        File.WriteAllLines(Path.Combine(folder, "links.csv"), links);
        var scenario = Path.Combine(folder, "scenario.json");
        File.WriteAllText(
            scenario,
            $$"""
            {
              "patches": "patches.csv", "model": { "type": "links", "links": "links.csv", "extinction": 0 },
              "horizon": {{2 * Given("HopLimit")}}, "budget": {{Given("Budget")}}, "samples": 1
            }
            """
        );
        return scenario;
    }
}
