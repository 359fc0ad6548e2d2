using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Foothold.Formats.Results;

/// <summary>Reads and writes result.json.</summary>
internal static partial class ResultJson
{
    private const int Version = 1;

    public static byte[] Write(RunResult result) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(result, Context.Default.RunResult), (byte)'\n'];

    /// <param name="file">The name to give in messages.</param>
    /// <exception cref="InputException">This is not a result, or it is of a newer format.</exception>
    public static RunResult Read(byte[] json, string file = "result.json")
    {
        const string Cure = "Use a result.json as Foothold wrote it.";
        try
        {
            using var document = JsonDocument.Parse(new MemoryStream(json));
            if (
                document.RootElement is not { ValueKind: JsonValueKind.Object } root
                || !root.TryGetProperty("formatVersion", out var given)
                || given.ValueKind != JsonValueKind.Number
                || !given.TryGetInt32(out var version)
            )
            {
                throw new InputException(file, null, "This is not a result: it has no formatVersion.", Cure);
            }

            if (version > Version)
            {
                throw new InputException(
                    file,
                    "formatVersion",
                    $"The result has format {version}, and this release reads up to format {Version}.",
                    "Upgrade Foothold."
                );
            }

            var result = root.Deserialize(Context.Default.RunResult)!;
            return result.Plan is null || result.Plan.Any(id => id is null)
                ? throw new InputException(file, "plan", "The plan is not a list of ids.", Cure)
                : result with
                {
                    Notes = result.Notes ?? [],
                };
        }
        catch (JsonException error)
        {
            throw new InputException(file, null, $"The result cannot be read: {error.Message}", Cure);
        }
    }

    /// <summary>A result of the first release has its limits only as the text of its settings.</summary>
    public static RunResult WithLimits(RunResult result)
    {
        double? Setting(string name) =>
            double.TryParse(result.Settings?.GetValueOrDefault(name), CultureInfo.InvariantCulture, out var number)
                ? number
                : null;
        return result.TimeLimit is null
            ? result with
            {
                TimeLimit = Setting("time-limit"),
                MaxParcels = (int?)Setting("max-parcels"),
            }
            : result;
    }

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        WriteIndented = true,
        NewLine = "\n"
    )]
    [JsonSerializable(typeof(RunResult))]
    private sealed partial class Context : JsonSerializerContext;
}
