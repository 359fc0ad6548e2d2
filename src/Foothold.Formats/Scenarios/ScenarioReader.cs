using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using NetTopologySuite.Geometries;
using Sylvan.Data.Csv;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Scenarios;

/// <summary>Reads a scenario whose tables are clean CSV.</summary>
internal static class ScenarioReader
{
    public static Scenario ReadFile(string path) => Read(new FolderFiles(Path.GetDirectoryName(path) ?? ""), Path.GetFileName(path));

    public static Scenario Read(IScenarioFiles files, string scenarioFile)
    {
        var inputs = new List<InputFile>();
        Stream Open(string path)
        {
            var stream = files.Open(path) ?? throw new InputException(path, null, "There is no such file.", "Check the path.");
            inputs.Add(new InputFile(path, stream.Length, Convert.ToHexStringLower(SHA256.HashData(stream))));
            stream.Position = 0;
            return path.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(stream, CompressionMode.Decompress) : stream;
        }

        try
        {
            using var json = Open(scenarioFile);
            using var document = JsonDocument.Parse(json);
            return Build(document.RootElement, Open) with { Inputs = inputs };
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or FormatException or InvalidOperationException)
        {
            throw new InputException(scenarioFile, null, error.Message, "Correct the scenario or its tables.");
        }
    }

    private static Scenario Build(JsonElement root, Func<string, Stream> open)
    {
        List<Dictionary<string, string>> Rows(string key)
        {
            using var csv = CsvDataReader.Create(new StreamReader(open(root.GetProperty(key).GetString()!)));
            var rows = new List<Dictionary<string, string>>();
            while (csv.Read())
            {
                rows.Add(Enumerable.Range(0, csv.FieldCount).ToDictionary(csv.GetName, csv.GetString));
            }

            return rows;
        }

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var rows = Rows("patches");
        var parcels = (root.TryGetProperty("parcels", out _) ? Rows("parcels") : rows)
            .Select(row => new Parcel(row["id"], Number(row["cost"]), Enum.Parse<ParcelStatus>(row.GetValueOrDefault("status", "available"), true))).ToList();
        var parcelIndex = parcels.Index().ToDictionary(p => p.Item.Id, p => p.Index);
        var patches = rows.Select(row => new Patch(
            row["id"], new Position(Number(row["x"]), Number(row["y"])), Number(row.GetValueOrDefault("area", "0")), Number(row.GetValueOrDefault("weight", "1")),
            row["occupied"] == "1", [.. row.GetValueOrDefault("parcel", row["id"]).Split('|').Select(id => parcelIndex[id])])).ToList();
        return new Scenario
        {
            Name = root.TryGetProperty("name", out var name) ? name.GetString()! : "scenario",
            Landscape = new Landscape(patches, parcels),
            Model = root.TryGetProperty("model", out var model) ? Model(model) : null,
            Cascades = root.TryGetProperty("cascades", out var cascades) ? Cascades(open(cascades.GetString()!), patches) : null,
            Horizon = root.GetProperty("horizon").GetInt32(),
            Budget = Budget.Parse(root.GetProperty("budget").ToString()) ?? throw new FormatException("The budget is not an amount or a percentage."),
            Samples = root.TryGetProperty("samples", out var samples) ? samples.GetInt32() : 10,
            Seed = root.TryGetProperty("seed", out var seed) ? seed.GetInt64() : 1,
            MaxParcels = root.TryGetProperty("maxParcels", out var most) ? most.GetInt32() : null,
            Geography = new Geography(false, [.. patches.Select(p => new Point(p.Position.X, p.Position.Y))], new Geometry?[parcels.Count]),
        };
    }

    private static SpreadModel Model(JsonElement model)
    {
        double Get(string key) => model.GetProperty(key).GetDouble();
        return model.GetProperty("type").GetString() == "territorial"
            ? new TerritorialModel(Get("radius"), Get("alpha"), Get("decay"), Get("extinction"))
            : new IncidenceModel(Get("dispersalDistance"), Get("colonization"), Get("emigrationExponent"), Get("immigrationExponent"), Get("extinction"), Get("extinctionExponent"));
    }

    private static Cascade[] Cascades(Stream stream, List<Patch> patches)
    {
        var index = patches.Index().ToDictionary(p => p.Item.Id, p => p.Index).GetAlternateLookup<ReadOnlySpan<char>>();
        var links = new Dictionary<(int Sample, int Year), List<Link>>();
        using var csv = CsvDataReader.Create(new StreamReader(stream));
        while (csv.Read())
        {
            var key = (csv.GetInt32(0), csv.GetInt32(1));
            if (!links.TryGetValue(key, out var list))
            {
                links[key] = list = [];
            }

            if (!csv.GetFieldSpan(2).IsEmpty)
            {
                list.Add(new Link(index[csv.GetFieldSpan(2)], index[csv.GetFieldSpan(3)]));
            }
        }

        var years = links.Keys.Max(key => key.Year);
        return [.. Enumerable.Range(1, links.Keys.Max(key => key.Sample))
            .Select(sample => new Cascade([.. Enumerable.Range(1, years).Select(year => links.GetValueOrDefault((sample, year), []).ToArray())]))];
    }
}
