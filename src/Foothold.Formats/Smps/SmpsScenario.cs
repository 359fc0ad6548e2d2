using System.Text.Json;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Smps;

/// <summary>A scenario file that names an SMPS program in place of a landscape: <c>{"smps": "model.cor"}</c>.</summary>
internal sealed record SmpsScenario(SmpsModel Model, int? Samples, long? Seed)
{
    /// <summary>Null if the file holds anything else, well-formed or not.</summary>
    /// <exception cref="InputException">It names a program, and it or the program cannot be used.</exception>
    public static SmpsScenario? TryRead(IScenarioFiles files, string scenarioFile)
    {
        var sources = new SourceFiles(files);
        using var document = Parse(sources.Load(scenarioFile, Limits.ScenarioBytes));
        if (document?.RootElement is not { ValueKind: JsonValueKind.Object } root || !root.TryGetProperty("smps", out _))
        {
            return null;
        }

        var (path, name, samples, seed) = ("", (string?)null, (int?)null, (long?)null);
        foreach (var key in root.EnumerateObject())
        {
            switch (key.Name, key.Value.ValueKind)
            {
                case ("smps", JsonValueKind.String):
                    path = key.Value.ToString();
                    break;
                case ("name", JsonValueKind.String):
                    name = key.Value.ToString();
                    break;
                case ("samples", JsonValueKind.Number) when key.Value.TryGetInt32(out var count):
                    samples = count;
                    break;
                case ("seed", JsonValueKind.Number) when key.Value.TryGetInt64(out var number):
                    seed = number;
                    break;
                default:
                    throw new InputException(scenarioFile, key.Name, "This key or its value does not fit a stochastic program.", "Give smps and name as text, samples and seed as whole numbers, and nothing else.");
            }
        }

        var model = SmpsModel.Read(sources, path);
        return new SmpsScenario(model with { Name = name ?? model.Name }, samples, seed);
    }

    private static JsonDocument? Parse(SourceFile file)
    {
        try
        {
            using var reader = new StreamReader(file.Open());
            return JsonDocument.Parse(reader.ReadToEnd(), new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
