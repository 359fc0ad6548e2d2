using System.Globalization;
using System.Text.Json;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>What every scenario file has, whether it describes a landscape or names a stochastic program.</summary>
internal static class ScenarioJson
{
    public static readonly string[] Keys = ["name", "samples", "seed", "description", "formatVersion", "$schema"];

    /// <exception cref="InputException">The file is not a JSON object.</exception>
    public static T Read<T>(SourceFile file, ReadLog log, Func<JsonSection, T> read)
    {
        var isLegacy = TextEncodings.Evident(file.Bytes) is null;
        if (isLegacy)
        {
            log.Notes.Add(
                $"{file.Name} is not Unicode and was read as Windows-1252. "
                    + "If its letters come out wrong, save it as UTF-8."
            );
        }

        try
        {
            using var document = JsonDocument.Parse(
                TextEncodings.AsUtf8(file),
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            );
            var root =
                document.RootElement.ValueKind == JsonValueKind.Object
                    ? new JsonSection(document.RootElement, file.Name, "", log)
                    : throw new InputException(
                        file.Name,
                        null,
                        "A scenario is one JSON object, in { }.",
                        "\"foothold init\" writes one to start from."
                    );
            root.Text("formatVersion", "This version of Foothold reads format 1.", version =>
                version == "1" ? version : null
            );
            return read(root);
        }
        catch (JsonException error)
        {
            throw new InputException(
                file.Name,
                $"line {error.LineNumber + 1}",
                $"This is not valid JSON: {Phrases.Detail(error.Message.Split(" LineNumber:")[0])}.",
                Path.GetExtension(file.Name).ToUpperInvariant() is ".JSON" or ".JSONC"
                    ? (isLegacy ? "Save it as UTF-8. " : "")
                        + "Check for a missing comma or bracket, and use straight double quotes and forward slashes."
                    : "If it is a table or a layer, \"foothold init\" writes a scenario for it."
            );
        }
        catch (InvalidOperationException error)
        {
            // An escape such as \ud800 passes the parser and fails only when the text is asked for.
            throw file.Damaged("JSON", error.Message);
        }
    }

    public static string? NameIn(JsonSection root) =>
        root["name"] is { } name && JsonSection.TextOf(name) is { Length: > 0 } text ? text : null;

    public static int? SamplesIn(JsonSection root) => root.Whole("samples", 1, Limits.Samples);

    public static long? SeedIn(JsonSection root) =>
        root.Text<long?>("seed", "Give a whole number.", digits =>
            long.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var seed) ? seed : null
        );
}
