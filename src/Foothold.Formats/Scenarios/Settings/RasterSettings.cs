using System.Globalization;
using System.Text.Json;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>Reads what a scenario says about a raster, where that is more than its path.</summary>
internal static class RasterSettings
{
    public static readonly string[] Keys = ["path", "band", "noData", "classes", "scale", "gaps"];

    private const int MostNoData = 10;

    /// <summary>Whether only a raster has the key, and no table.</summary>
    public static bool IsOwnKey(string key) => Keys.Skip(1).Contains(key, StringComparer.OrdinalIgnoreCase);

    /// <summary>Null if it has no usable path.</summary>
    public static RasterSpec? Read(JsonSection raster)
    {
        if (raster["path"] is not { } given || TableSettings.PathOf(raster, "path", given) is not { } path)
        {
            return null;
        }

        return new RasterSpec(path, raster.Text("band"))
        {
            NoData = NoData(raster),
            Classes = Classes(raster),
            Scale = raster.Number("scale", 1e-15, 1e15, "a factor above 0, such as 0.01 for percentages") ?? 1,
            FillsGaps = raster.Choice("gaps", "zero", "mean") == "mean",
        };
    }

    private static List<double> NoData(JsonSection raster)
    {
        if (raster["noData"] is not { } value)
        {
            return [];
        }

        if (Numbers(value) is { Count: <= MostNoData } numbers)
        {
            return numbers;
        }

        raster.RefuseValue("noData", $"Give the value that stands for no data, or a list of up to {MostNoData}.");
        return [];
    }

    private static Dictionary<double, double>? Classes(JsonSection raster)
    {
        if (raster["classes"] is not { } value)
        {
            return null;
        }

        var pairs =
            value.ValueKind == JsonValueKind.Object
                ? value
                    .EnumerateObject()
                    .Select(one => (Class: Number(one.Name), Value: JsonSection.NumberOf(one.Value)))
                    .ToList()
                : Numbers(value)?.ConvertAll(code => (Class: (double?)code, Value: (double?)1));
        if (pairs is [_, ..] && pairs.TrueForAll(pair => pair is (not null, >= 0)))
        {
            return pairs.DistinctBy(pair => pair.Class).ToDictionary(pair => pair.Class ?? 0, pair => pair.Value ?? 0);
        }

        raster.RefuseValue(
            "classes",
            "List the classes that count, as [41, 90], or give each a value, as {\"41\": 0.5}."
        );
        return null;
    }

    // One, a list, or text with commas, as a field of the page gives. Null unless all are numbers.
    private static List<double>? Numbers(JsonElement value)
    {
        var texts =
            value.ValueKind == JsonValueKind.Array
                ? value.EnumerateArray().Select(JsonSection.TextOf)
                : JsonSection.TextOf(value)?.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        var numbers = texts?.Select(Number).ToList();
        return numbers is [_, ..] && !numbers.Contains(null) ? numbers.ConvertAll(number => number ?? 0) : null;
    }

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
}
