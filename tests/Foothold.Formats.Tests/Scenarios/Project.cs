using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

/// <summary>A small clean scenario in memory, for tests to change one thing in.</summary>
internal sealed class Project : IScenarioFiles
{
    public const string Patches =
        "id,x,y,parcel,occupied\na,1000.5,2000,north,1\nb,1500,2250.25,Süd,0\nc,12345.5,2000,Süd,0\n";
    public const string Parcels = "id,cost,status\nnorth,1234.5,conserved\nSüd,2655000,available\n";
    private JsonObject settings = JsonNode
        .Parse(
            """
            {
              "patches": "patches.csv", "parcels": "parcels.csv", "horizon": 5, "budget": "10%",
              "model": { "type": "territorial", "radius": 3000, "alpha": 0.1, "decay": 0.001, "extinction": 0.2 }
            }
            """
        )!
        .AsObject();

    public Project() => With("patches.csv", Patches).With("parcels.csv", Parcels).Set("{}");

    public Dictionary<string, byte[]> Files { get; } = [];

    /// <summary>The files of a folder of Fixtures/cases, in place of the usual ones.</summary>
    public static Project OfCase(string name)
    {
        var project = new Project();
        project.Files.Clear();
        var folder = Repository.PathTo($"tests/Foothold.Formats.Tests/Fixtures/cases/{name}");
        foreach (var path in Directory.GetFiles(folder).Order())
        {
            project.With(Path.GetFileName(path), File.ReadAllBytes(path));
        }

        if (project.Files.TryGetValue("scenario.json", out var json))
        {
            var options = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip };
            project.settings = JsonNode.Parse(json, documentOptions: options)!.AsObject();
        }

        return project;
    }

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    /// <summary>Everything in the landscape, as text that two readings can be compared by.</summary>
    public static string Contents(Scenario scenario) =>
        string.Join(
            '\n',
            scenario
                .Landscape.Patches.Select(p =>
                    $"{p.Id} {p.Position} {p.Area} {p.Weight} {p.Occupied} {string.Join('|', p.Parcels)}"
                )
                .Concat(scenario.Landscape.Parcels.Select(p => p.ToString()))
        );

    public Project With(string name, string text) => With(name, Encoding.UTF8.GetBytes(text));

    public Project With(string name, byte[] bytes)
    {
        Files[name] = bytes;
        return this;
    }

    /// <summary>Replaces top-level keys of the scenario. Single quotes stand for double ones.</summary>
    public Project Set(string json)
    {
        foreach (var (key, value) in JsonNode.Parse(json.Replace('\'', '"'))!.AsObject())
        {
            settings[key] = value?.DeepClone();
        }

        return With("scenario.json", settings.ToJsonString());
    }

    /// <summary>Replaces the first place in the scenario file that has a text.</summary>
    public Project Edit(string old, string changed)
    {
        var text = Text("scenario.json");
        var at = text.IndexOf(old, StringComparison.Ordinal);
        return With("scenario.json", text[..at] + changed + text[(at + old.Length)..]);
    }

    public Stream? Open(string path) => Files.TryGetValue(path, out var bytes) ? new MemoryStream(bytes) : null;

    public Scenario Read() => ScenarioReader.Read(this, "scenario.json");

    public string Text(string name) => Encoding.UTF8.GetString(Files[name]);

    /// <summary>The ids of the occupied patches, with spaces between.</summary>
    public string Occupied() =>
        string.Join(' ', Read().Landscape.Patches.Where(patch => patch.Occupied).Select(patch => patch.Id));

    /// <summary>The first year of the surveys and then, by year, each patch's finds over its visits.</summary>
    public string Finds()
    {
        var surveys = Read().Species[0].Surveys!.Surveys;
        var years = surveys.Finds.Zip(surveys.Visits, (finds, visits) =>
            string.Join(' ', finds.Zip(visits, (found, all) => $"{found}/{all}"))
        );
        return $"{surveys.FirstYear}: {string.Join(", ", years)}";
    }

    /// <summary>Asserts that reading gives exactly one warning, and that it holds all of these.</summary>
    public void IsWarnedOf(params string[] parts)
    {
        var warning = Assert.Single(Read().Warnings);
        Assert.All(parts, part => Assert.Contains(part, warning, StringComparison.Ordinal));
    }

    public IReadOnlyList<InputProblem> Problems() => Assert.Throws<InputException>(Read).Problems;

    /// <summary>Asserts that reading finds exactly one problem, and that its message holds all of these.</summary>
    public void IsRefusedWith(params string[] parts)
    {
        var message = Assert.Single(Problems()).ToString();
        Assert.All(parts, part => Assert.Contains(part, message, StringComparison.Ordinal));
    }
}
