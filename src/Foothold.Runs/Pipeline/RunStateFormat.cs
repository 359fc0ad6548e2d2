using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Core;

namespace Foothold.Runs.Pipeline;

/// <summary>A run's state as it is stored.</summary>
/// <param name="Version">Of the format. It also says how the tasks of that round stored their outputs.</param>
internal sealed record StoredState(int Version, RunState State);

/// <summary>Writes the state in the current format, and reads it in that or any earlier one.</summary>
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
            Version => StoredJson.Read<StoredState>(root),
            2 => FromVersion2(JsonObject.Create(root) ?? []),
            _ => throw new InvalidDataException(
                $"The run's state is in format {version}, and this release reads up to format {Version}. "
                    + "Upgrade Foothold."
            ),
        };
    }

    // The upper limits of version 2 made too little allowance for rare futures, so they are found again.
    private static StoredState FromVersion2(JsonObject old)
    {
        const string Unknown = "Infinity";
        var records = old["State"]?["Records"];
        foreach (var evidence in SolvesOf(records?["consensus"]).Select(solve => solve["Evidence"]).OfType<JsonNode>())
        {
            evidence["Ceiling"] = Unknown;
            evidence["Limit"] = Unknown;
        }

        // On fixed samples a plan's limits equal its score, and the bounds are proven.
        foreach (var solve in SolvesOf(records?["goals"]))
        {
            var hasLimits = !JsonNode.DeepEquals(solve["Everything"]?["High"], solve["Everything"]?["Score"]);
            if (hasLimits || solve["History"]?.AsArray().Any(row => row?["TrueGap"] is not null) == true)
            {
                solve["Bound"] = Unknown;
                solve["CostBound"] = 0;
                solve["Everything"]?["High"] = Unknown;
            }
        }

        return StoredJson.Read<StoredState>(JsonElement.Parse(old.ToJsonString()));

        static IEnumerable<JsonNode> SolvesOf(JsonNode? record) =>
            record?["Solves"]?.AsArray().OfType<JsonNode>() ?? [];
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
