using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Starting;

namespace Foothold.Service.Scenarios;

/// <summary>Files that may not make a scenario yet. If scenario.json is not among them, one is started.</summary>
internal sealed class ScenarioDraft
{
    // JavaScript holds whole numbers of more digits only roughly.
    private const int MostDigits = 15;

    public ScenarioDraft(ScenarioBundle given)
    {
        Roles = new FileRoles(given, given.Files.Keys);
        var first = given.Files.ContainsKey(ScenarioBundle.Root) ? null : Roles.Scenario();
        Guesses = first?.Guesses ?? [];
        Files = first is null
            ? given
            : new ScenarioBundle(given.Files.Append(new(ScenarioBundle.Root, Encoding.UTF8.GetBytes(first.Text))));
    }

    /// <summary>Empty unless the scenario was started here.</summary>
    public IReadOnlyList<Guess> Guesses { get; }

    public FileRoles Roles { get; }

    public ScenarioBundle Files { get; }

    public string Text =>
        Encoding.UTF8.GetString(
            TextEncodings.AsUtf8(new SourceFile(ScenarioBundle.Root, Files.Files[ScenarioBundle.Root])).Span
        );

    /// <summary>Its keys without its comments, for a page to edit. Null if it is not a JSON object.</summary>
    public JsonObject? Keys()
    {
        try
        {
            var options = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
            };
            return WithLongNumbersQuoted(JsonNode.Parse(Text, documentOptions: options)) as JsonObject;
        }
        catch (Exception bad)
            when (bad is JsonException or ArgumentException or InvalidOperationException or InputException)
        {
            return null;
        }
    }

    // A scenario may give any number in quotation marks.
    private static JsonNode? WithLongNumbersQuoted(JsonNode? node) =>
        node switch
        {
            JsonObject members => new JsonObject(
                members.Select(member => KeyValuePair.Create(member.Key, WithLongNumbersQuoted(member.Value)))
            ),
            JsonArray items => new JsonArray([.. items.Select(WithLongNumbersQuoted)]),
            _ when node?.ToJsonString() is { Length: > MostDigits } text
                    && text.TrimStart('-').All(char.IsAsciiDigit) => text,
            _ => node?.DeepClone(),
        };
}
