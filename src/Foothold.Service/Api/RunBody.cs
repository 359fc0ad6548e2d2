using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Core;
using Foothold.Service.Runs;
using Foothold.Service.Storage;

namespace Foothold.Service.Api;

/// <summary>
/// The body of POST /api/runs: scenario, id, and every member of <see cref="RunOptions"/>, so a new option needs
/// nothing here.
/// </summary>
internal static class RunBody
{
    private static readonly Dictionary<string, PropertyInfo> Options = typeof(RunOptions)
        .GetProperties()
        .Where(p => p.CanWrite)
        .ToDictionary(p => JsonNamingPolicy.CamelCase.ConvertName(p.Name));

    public static IReadOnlyList<string> Keys { get; } = ["scenario", "id", .. Options.Keys];

    public static (string? Id, RunRequest Request) Read(JsonFields fields)
    {
        fields.Allow(Keys);
        var options = new RunOptions();
        foreach (var (key, property) in Options)
        {
            if (property.Name == nameof(RunOptions.Samples) && IsAuto(fields.Value(key)))
            {
                options = options with { AutoSamples = true };
            }
            else if (fields.Value(key) is { } value)
            {
                var (parsed, expected) = Parse(property, value);
                property.SetValue(options, parsed ?? throw fields.Wrong(key, expected));
            }
        }

        var scenario = Names.Check(
            "scenario",
            fields.Text("scenario") ?? throw fields.Missing("scenario", "\"woodpecker\"")
        );
        return (
            fields.Text("id") is { } id ? Names.CheckRunId(id) : null,
            new RunRequest { Scenario = scenario, Options = options }
        );
    }

    public static JsonObject Write(RunRequest request)
    {
        var body = JsonSerializer.SerializeToNode(request.Options, Documents.Json)!.AsObject();
        body.Insert(0, "scenario", request.Scenario);
        return body;
    }

    /// <summary>
    /// Only the kind of value is checked here. The pipeline checks ranges, as it does for the command line.
    /// </summary>
    private static (object? Value, string Expected) Parse(PropertyInfo option, JsonElement value)
    {
        var type = Nullable.GetUnderlyingType(option.PropertyType) ?? option.PropertyType;
        var isNumber = value.ValueKind == JsonValueKind.Number;
        return (option.Name, Type.GetTypeCode(type)) switch
        {
            (nameof(RunOptions.Budget), _) => (Text(value), "an amount, or a percentage such as \"10%\""),
            (nameof(RunOptions.Budgets), _) => (
                Texts(value),
                "a list of amounts or percentages, such as [\"5%\", \"10%\"]"
            ),
            (nameof(RunOptions.Require) or nameof(RunOptions.Exclude), _) => (
                Text(value) is { } ids ? [ids] : Texts(value),
                "a list of parcel ids, such as [\"12\", \"40\"]"
            ),
            (nameof(RunOptions.Gap) or nameof(RunOptions.TrueGap) or nameof(RunOptions.Threshold), _) => (
                Share.Parse(Text(value) ?? ""),
                "a share, such as 0.01 or \"1%\""
            ),
            (nameof(RunOptions.Samples), _) when !isNumber => (null, "a whole number, or \"auto\""),
            (_, TypeCode.String) => (
                value.ValueKind == JsonValueKind.String ? value.GetString() : null,
                "text in double quotes"
            ),
            (_, TypeCode.Boolean) => (
                value.ValueKind is JsonValueKind.True or JsonValueKind.False ? value.GetBoolean() : null,
                "true or false"
            ),
            (_, TypeCode.Int32) => (
                isNumber && value.TryGetDecimal(out var n) && decimal.IsInteger(n) && Math.Abs(n) <= int.MaxValue
                    ? (int)n
                    : null,
                "a whole number below two billion"
            ),
            (_, TypeCode.Int64) => (isNumber && value.TryGetInt64(out var n) ? n : null, "a whole number"),
            (_, TypeCode.Double) => (
                isNumber && value.TryGetDouble(out var n) && double.IsFinite(n) ? n : null,
                "a number"
            ),
            _ => throw new NotSupportedException($"The option {option.Name} has a type that requests cannot carry."),
        };
    }

    private static bool IsAuto(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.String } text
        && "auto".Equals(text.GetString(), StringComparison.OrdinalIgnoreCase);

    private static string? Text(JsonElement value) =>
        value.ValueKind is JsonValueKind.Number or JsonValueKind.String ? value.ToString() : null;

    private static List<string?>? Texts(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
        && value.EnumerateArray().Select(Text).ToList() is var texts
        && !texts.Contains(null)
            ? texts
            : null;
}
