using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>
/// An object in a scenario file. Keys may be in any letter case, and null stands for a key that is left out.
/// </summary>
/// <remarks>A value that is refused is logged and comes back as null, so that reading can go on.</remarks>
internal sealed class JsonSection
{
    private readonly Dictionary<string, JsonElement> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly ReadLog log;
    private readonly string file;
    private readonly string prefix;

    public JsonSection(JsonElement element, string file, string prefix, ReadLog log)
    {
        this.file = file;
        this.prefix = prefix;
        this.log = log;
        foreach (var property in element.EnumerateObject())
        {
            if (!values.TryAdd(property.Name.Trim(), property.Value))
            {
                Refuse(property.Name, "The key is given twice.", "Keep one.");
            }
        }
    }

    public IEnumerable<string> Keys => values.Keys;

    public JsonElement? this[string key] =>
        values.TryGetValue(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    /// <summary>A string, number or truth value as text; null for anything else.</summary>
    public static string? TextOf(JsonElement value) =>
        value.ValueKind is JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null
            ? null
            : value.ToString().Trim();

    public void Refuse(string key, string cause, string cure) =>
        log.Refuse(file, $"key {prefix}{Phrases.Safe(key)}", cause, cure);

    public void RefuseValue(string key, string cure) =>
        Refuse(key, $"{Phrases.Safe(values[key].GetRawText().ReplaceLineEndings(" "))} cannot be used here.", cure);

    public void AllowOnly(IReadOnlyCollection<string> known)
    {
        foreach (var key in Keys.Where(key => !known.Contains(key, StringComparer.OrdinalIgnoreCase)))
        {
            Refuse(
                key,
                $"The key is not known.{Phrases.Suggestion(key, known)}",
                $"The keys here are {string.Join(", ", known.Where(k => k[0] != '$'))}."
            );
        }
    }

    public void Require(string key, string example)
    {
        if (this[key] is null)
        {
            Refuse(key, "The key is missing.", $"Add it, such as \"{key}\": {example}.");
        }
    }

    public JsonSection Within(JsonElement element, string key) => new(element, file, $"{prefix}{key}.", log);

    public JsonSection? Section(string key) =>
        Get(key, "Give an object, in { }.", value =>
            value.ValueKind == JsonValueKind.Object ? Within(value, key) : null
        );

    public string? Text(string key) => Text(key, "Give some text in quotation marks.", text => text);

    /// <param name="parse">Returns null to refuse the text.</param>
    public T? Text<T>(string key, string cure, Func<string, T?> parse) =>
        Get(key, cure, value => TextOf(value) is { Length: > 0 } text ? parse(text) : default);

    public bool Flag(string key) =>
        Text<bool?>(key, "Give true or false.", text => bool.TryParse(text, out var flag) ? flag : null) ?? false;

    public string? Choice(string key, params string[] choices) =>
        Text(key, $"Give {string.Join(" or ", choices.Select(choice => $"\"{choice}\""))}.", text =>
            Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
        );

    /// <param name="wanted">Completes "Give ...".</param>
    public double? Number(string key, double least, double most, string wanted) =>
        Get(key, $"Give {wanted}.", value =>
            NumberOf(value) is { } number && number >= least && number <= most ? number : (double?)null
        );

    /// <summary>As "20%" or 0.2.</summary>
    public double? Share(string key, double least, string cure) =>
        Text<double?>(key, cure, text =>
            Core.Share.Parse(text) is { } share && share >= least && share <= 1 ? share : null
        );

    public int? Whole(string key, int least, int most) =>
        Get(key, $"Give a whole number from {least} to {Phrases.Amount(most)}.", value => WholeOf(value, least, most));

    /// <summary>One whole number, or a list of them.</summary>
    public List<int>? Wholes(string key, int least, int most) =>
        Get(key, $"Give a whole number from {least} to {Phrases.Amount(most)}, or a list of them.", value =>
        {
            List<JsonElement> items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
            var numbers = items.Select(item => WholeOf(item, least, most)).OfType<int>().ToList();
            return numbers.Count == items.Count && items.Count > 0 ? numbers : null;
        });

    public static double? NumberOf(JsonElement value) =>
        NumberText.Of(TextOf(value), value.ValueKind == JsonValueKind.Number)
            is { IsNumber: true, IsAmbiguous: false, Symbol: null } number
            ? number.Smaller
            : null;

    private static int? WholeOf(JsonElement value, int least, int most) =>
        NumberOf(value) is { } number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : null;

    private T? Get<T>(string key, string cure, Func<JsonElement, T?> parse)
    {
        if (this[key] is not { } value)
        {
            return default;
        }

        var parsed = parse(value);
        if (parsed is null)
        {
            RefuseValue(key, cure);
        }

        return parsed;
    }
}
