using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Foothold.Service.Storage;

/// <summary>A JSON blob whose layout has a version.</summary>
internal abstract record Document
{
    public const int CurrentVersion = 1;

    [JsonPropertyOrder(-1)]
    public int FormatVersion { get; init; } = CurrentVersion;
}

/// <summary>Reads and changes JSON blobs that several hosts share.</summary>
internal static class Documents
{
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            WriteIndented = true,

            // These are never placed inside a page, and are served with nosniff, so messages can stay readable.
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        };

    public static byte[] Encode<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json);

    /// <exception cref="InvalidDataException">The blob is damaged, or comes from a later release.</exception>
    public static T Decode<T>(string name, byte[] content)
        where T : Document
    {
        try
        {
            var document = new BinaryData(content).ToObjectFromJson<T>(Json) ?? throw new JsonException();
            return document.FormatVersion <= Document.CurrentVersion
                ? document
                : throw new InvalidDataException(
                    $"{name} has format version {document.FormatVersion}, which needs a later release of Foothold."
                );
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"{name} is not the document that Foothold wrote.");
        }
    }

    public static async Task<T?> ReadAsync<T>(this Container container, string name)
        where T : Document => await container.ReadAsync(name) is { } blob ? Decode<T>(name, blob.Content) : null;

    /// <summary>
    /// Applies a change, again and again if others write meanwhile, and returns the document as it then stands.
    /// The change returns null to leave things alone. It may be applied on top of itself, so it must not accumulate.
    /// </summary>
    /// <param name="replaceDamaged">Treats a damaged document as a missing one.</param>
    public static async Task<T?> UpdateAsync<T>(
        this Container container,
        string name,
        Func<T?, T?> change,
        bool replaceDamaged = false
    )
        where T : Document
    {
        while (true)
        {
            var blob = await container.ReadAsync(name);
            T? before;
            try
            {
                before = blob is null ? null : Decode<T>(name, blob.Content);
            }
            catch (InvalidDataException) when (replaceDamaged)
            {
                before = null;
            }

            if (change(before) is not { } after)
            {
                return before;
            }

            if (await container.WriteAsync(name, Encode(after), blob?.Version ?? Container.Absent))
            {
                return after;
            }
        }
    }
}
