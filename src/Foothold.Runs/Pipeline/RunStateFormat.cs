using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Core;

namespace Foothold.Runs.Pipeline;

/// <summary>A run's state as it is stored.</summary>
/// <param name="Version">Of the format.</param>
internal sealed record StoredState(int Version, RunState State);

/// <summary>
/// Writes the state in the current format, and reads it in that or any earlier one. What the stages of an earlier one
/// left is for <see cref="StageSequence.Migrate"/>.
/// </summary>
internal static class RunStateFormat
{
    public const int Version = 3;

    // Version 1 stored a stage by its place in this list.
    private static readonly string[] FirstStages = ["sample", "solve", "select", "validate", RunState.Done];

    public static byte[] Write(RunState state) => StoredJson.Write(new StoredState(Version, state));

    /// <exception cref="InvalidDataException">It is from a later release.</exception>
    public static StoredState Read(byte[] json)
    {
        var root = JsonElement.Parse(json);
        if (!root.TryGetProperty(nameof(StoredState.Version), out var version))
        {
            return new StoredState(1, FromVersion1(JsonObject.Create(root) ?? []));
        }

        return version.GetInt32() switch
        {
            2 or Version => StoredJson.Read<StoredState>(root),
            _ => throw new InvalidDataException(
                $"The run's state is in format {version}, and this release reads up to format {Version}. "
                    + "Upgrade Foothold."
            ),
        };
    }

    // Version 1 had a member for each stage where there are now records, and no progress.
    private static RunState FromVersion1(JsonObject old)
    {
        var records = new JsonObject();
        if (Take(old, "Layouts") is { } layouts)
        {
            old["Samples"] = layouts[0]?["Clusters"]?.AsArray().Sum(cluster => cluster?.AsArray().Count);
            records["layouts"] = new JsonObject { ["Solves"] = layouts };
        }

        if (Take(old, "ReferenceValues") is { } values)
        {
            records["selection"] = new JsonObject
            {
                ["Samples"] = Take(old, "SelectionSamples"),
                ["ReferenceValues"] = values,
            };
        }

        foreach (var solve in old["Solves"]?.AsArray().OfType<JsonObject>() ?? [])
        {
            solve["CloserState"] = Take(solve, "Memo");
        }

        old["Stage"] = FirstStages[(int?)old["Stage"] ?? 0];
        old["Records"] = records;
        return StoredJson.Read<RunState>(JsonElement.Parse(old.ToJsonString()));
    }

    private static JsonNode? Take(JsonObject from, string key)
    {
        var value = from[key];
        from.Remove(key);
        return value;
    }
}
