using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Foothold.Formats.Gis;

/// <summary>Reads a GeoJSON feature collection, one feature at a time.</summary>
internal static class GeoJsonLayer
{
    private const string Format = "GeoJSON";

    // A feature's own id, which serves where its properties have none.
    private const string FeatureId = "fid";
    private static readonly JsonSerializerOptions Shapes = new()
    {
        Converters = { new GeoJsonConverterFactory(GeometryFactory.Floating) },
        AllowTrailingCommas = true,
    };
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static TableLayout Of(SourceFile file) => file.Parse(Format, () =>
        {
            var (features, crs) = Split(file, JsonNonNumbers.Mended(TextEncodings.AsUtf8(file)));
            var columns = new Dictionary<string, int>();
            foreach (var feature in features)
            {
                using var document = JsonDocument.Parse(feature, Lenient);
                foreach (var (name, _) in Attributes(document.RootElement))
                {
                    if (columns.TryAdd(name, columns.Count) && columns.Count > Limits.LayerFields)
                    {
                        throw Limits.Exceeded(
                            file.Name,
                            Phrases.Count(Limits.LayerFields, "field"),
                            "Export only those that are needed."
                        );
                    }
                }
            }

            var rows = features.Select(feature => Row(feature, columns)).Prepend(new TypedRow([.. columns.Keys]));
            return new TableLayout(file.Name, Format, () => new TypedRows(file, Format, rows, 0))
            {
                HasShapes = true,
                Crs = crs,
            };
        });

    private static (List<ReadOnlyMemory<byte>> Features, string Crs) Split(SourceFile file, ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(
            json.Span,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        List<ReadOnlyMemory<byte>>? features = null;
        var crs = "EPSG:4326";
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.GetString();
            reader.Read();
            if (key == "features" && reader.TokenType == JsonTokenType.StartArray)
            {
                features = [];
                while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
                {
                    features.Add(
                        features.Count < Limits.Rows
                            ? Value(file, json, ref reader)
                            : throw Limits.Exceeded(
                                file.Name,
                                Phrases.Count(Limits.Rows, "feature"),
                                "Plan a smaller region, or merge small patches."
                            )
                    );
                }
            }
            else if (key == "crs" && reader.TokenType == JsonTokenType.StartObject)
            {
                // The standard has dropped this member, but GIS programs still write it.
                using var document = JsonDocument.Parse(Value(file, json, ref reader), Lenient);
                var properties = document.RootElement.GetProperty("properties");
                crs = (
                    properties.TryGetProperty("code", out var code) ? code : properties.GetProperty("name")
                ).ToString();
            }
            else
            {
                reader.Skip();
            }
        }

        return (
            features
                ?? throw new InputException(
                    file.Name,
                    null,
                    "This JSON is not a GeoJSON FeatureCollection.",
                    "Export the layer as GeoJSON."
                ),
            crs
        );
    }

    private static ReadOnlyMemory<byte> Value(SourceFile file, ReadOnlyMemory<byte> json, ref Utf8JsonReader reader)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        var value = json[start..(int)reader.BytesConsumed];
        Limits.CheckFeature(file, value.Length);
        return value;
    }

    private static IEnumerable<(string Name, JsonElement Value)> Attributes(JsonElement feature)
    {
        if (feature.TryGetProperty("id", out var id))
        {
            yield return (FeatureId, id);
        }

        if (feature.TryGetProperty("properties", out var properties) && properties.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in properties.EnumerateObject())
            {
                yield return (property.Name, property.Value);
            }
        }
    }

    private static TypedRow Row(ReadOnlyMemory<byte> feature, Dictionary<string, int> columns)
    {
        using var document = JsonDocument.Parse(feature, Lenient);
        var cells = new object?[columns.Count];
        foreach (var (name, value) in Attributes(document.RootElement))
        {
            cells[columns[name]] = value.ValueKind switch
            {
                JsonValueKind.Number when value.TryGetInt64(out var whole) => (object)whole,
                JsonValueKind.Number => value.GetDouble(),
                _ => value.ToString(),
            };
        }

        var isPlaced = document.RootElement.TryGetProperty("geometry", out var shape) && !IsNowhere(shape);
        return new TypedRow(cells, isPlaced ? shape.Deserialize<Geometry>(Shapes) : null);
    }

    // pandas gives a point with no place as two NaN, and R gives an empty polygon as empty lists.
    private static bool IsNowhere(JsonElement shape) =>
        shape.ValueKind == JsonValueKind.Object && shape.TryGetProperty("coordinates", out var place) && IsEmpty(place);

    private static bool IsEmpty(JsonElement place) =>
        place.ValueKind == JsonValueKind.Array
            ? place.EnumerateArray().All(IsEmpty)
            : place.ValueKind == JsonValueKind.Null;
}
