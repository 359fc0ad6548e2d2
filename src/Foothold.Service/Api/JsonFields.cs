using System.Text.Json;
using Foothold.Formats.Inputs;

namespace Foothold.Service.Api;

/// <summary>A JSON object from a request's body, with errors that name the key at fault.</summary>
internal sealed class JsonFields(JsonElement element, string path)
{
    private const string Source = "request";

    public static async Task<JsonFields> ReadAsync(ApiRequest request)
    {
        var body = await request.ReadBodyAsync(Limits.JsonBytes);
        try
        {
            // Parsing from a stream skips the byte order mark that PowerShell writes.
            using var document = JsonDocument.Parse(
                new MemoryStream(body),
                new JsonDocumentOptions { MaxDepth = Limits.JsonDepth, AllowDuplicateProperties = false }
            );

            // Broken Unicode passes the parser, and is found only when the text is written out or read.
            _ = JsonSerializer.SerializeToUtf8Bytes(document);
            return document.RootElement.ValueKind == JsonValueKind.Object && System.Text.Unicode.Utf8.IsValid(body)
                ? new JsonFields(document.RootElement.Clone(), "")
                : throw new JsonException();
        }
        catch (Exception bad) when (bad is JsonException or InvalidOperationException)
        {
            throw new InputException(
                Source,
                bad is JsonException { LineNumber: { } line, BytePositionInLine: { } column }
                    ? $"line {line + 1}, column {column + 1}"
                    : null,
                "The body is not a JSON object in UTF-8, or it repeats a key, "
                    + $"or it nests more than {Limits.JsonDepth} deep.",
                "Check the commas, and that the shell has left the double quotes in."
            );
        }
    }

    /// <summary>Null for a key that is absent or null.</summary>
    public JsonElement? Value(string key) =>
        element.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public string? Text(string key) =>
        Value(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.String } text => text.GetString(),
            _ => throw Wrong(key, "text in double quotes"),
        };

    public JsonFields? Object(string key) =>
        Value(key) switch
        {
            null => null,
            { ValueKind: JsonValueKind.Object } inner => new JsonFields(inner, $"{path}{key}."),
            _ => throw Wrong(key, "an object"),
        };

    /// <summary>
    /// Refuses every other key: a misspelt option would otherwise give a plan for the wrong question.
    /// </summary>
    public void Allow(IReadOnlyList<string> known)
    {
        var problems = element
            .EnumerateObject()
            .Where(field => !known.Contains(field.Name))
            .Take(20)
            .Select(field => new InputProblem(
                Source,
                path.Length == 0 ? null : path[..^1],
                $"The key {Phrases.Quote(field.Name)} is not known.",
                Phrases.Suggestion(field.Name, known) is { Length: > 0 } meant
                    ? meant.Trim()
                    : $"The keys are {string.Join(", ", known)}."
            ))
            .ToList();
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }

    public InputException Missing(string key, string example) =>
        new(Source, path + key, "This is required.", $"Add \"{key}\": {example}.");

    public InputException Wrong(string key, string expected) =>
        new(
            Source,
            path + key,
            $"{Phrases.Quote(Value(key)?.ToString() ?? "")} cannot be used here.",
            $"Give {expected}."
        );
}
