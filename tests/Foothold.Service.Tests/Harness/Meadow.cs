using System.IO.Compression;
using System.Text;

namespace Foothold.Service.Tests.Harness;

/// <summary>
/// A small made-up landscape on which the samples disagree, so that the decomposition needs several iterations.
/// </summary>
internal static class Meadow
{
    public const int Iterations = 3;

    public static Dictionary<string, string> Files(string budget = "30%")
    {
        var cells = Enumerable.Range(0, 36).ToList();
        return new()
        {
            ["scenario.json"] = $$"""
                {
                  "name": "meadow", "patches": "patches.csv", "parcels": "tables/parcels.csv",
                  "model": { "type": "territorial", "radius": 1500, "alpha": 0.1, "decay": 0.002, "extinction": 0.25 },
                  "horizon": 10, "budget": "{{budget}}", "samples": 4, "seed": 1
                }
                """,
            ["patches.csv"] =
                "id,x,y,parcel,occupied\n"
                + string.Concat(
                    cells.Select(n =>
                        $"t{n},{(n % 6 * 1000) + (n * 37 % 200)},{(n / 6 * 1000) + (n * 91 % 200)},p{n / 2},{(n is 14 or 15 ? 1 : 0)}\n"
                    )
                ),
            ["tables/parcels.csv"] =
                "id,cost,status\n"
                + string.Concat(
                    cells.Take(18).Select(n => $"p{n},{100 + (n * 53 % 90)},{(n == 7 ? "conserved" : "available")}\n")
                ),
        };
    }

    /// <summary>A request that runs <see cref="Iterations"/> iterations and no clock decides anything in.</summary>
    public static JsonObject Iterating(string id) =>
        new()
        {
            ["scenario"] = "meadow",
            ["id"] = id,
            ["method"] = "paper",
            ["gap"] = 0,
            ["maxIterations"] = Iterations,
            ["validationSamples"] = 200,
            ["timeLimit"] = 3000,
        };

    /// <summary>A request with as few rounds as can be.</summary>
    public static JsonObject Quick(string? id = null) =>
        new()
        {
            ["scenario"] = "meadow",
            ["id"] = id,
            ["method"] = "greedy",
            ["validationSamples"] = 0,
            ["timeLimit"] = 3000,
        };

    public static byte[] Zip(Dictionary<string, string>? files = null) =>
        Zip((files ?? Files()).Select(file => (file.Key, Encoding.UTF8.GetBytes(file.Value))));

    public static byte[] Zip(IEnumerable<(string Path, byte[] Content)> files)
    {
        using var buffer = new MemoryStream();
        using (var zip = new ZipArchive(buffer, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (path, content) in files)
            {
                using var entry = zip.CreateEntry(path, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return buffer.ToArray();
    }
}
