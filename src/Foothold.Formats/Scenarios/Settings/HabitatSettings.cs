using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <param name="Outlook">Empty if it holds under all.</param>
internal sealed record HabitatRaster(RasterSpec Raster, int Year, string Outlook);

/// <summary>Where a species' habitat comes from: a table, or rasters.</summary>
internal sealed record HabitatSettings(TableSpec? Table, IReadOnlyList<HabitatRaster> Rasters)
{
    public const string YearCure = "Count years from now, which is year 0.";

    private const string Key = "habitat";
    private const int MostRasters = 1000;
    private static readonly string[] RasterEndings = [".tif", ".tiff", ".asc", ".asc.gz"];

    public static HabitatSettings? Read(JsonSection section)
    {
        if (section[Key] is not { } value)
        {
            return null;
        }

        if (value.ValueKind != JsonValueKind.Array && !NamesRaster(value))
        {
            return new(TableSettings.Read(section, Key, TableSettings.AnyTableKeys, Columns.OfHabitat), []);
        }

        List<JsonElement> items = value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];
        if (items.Count is 0 or > MostRasters)
        {
            section.Refuse(
                Key,
                $"The list has {Phrases.Count(items.Count, "raster")}.",
                $"Give 1 to {MostRasters:N0}."
            );
            return null;
        }

        return new(null, [.. items.Select((item, place) => RasterIn(section, item, place)).OfType<HabitatRaster>()]);
    }

    /// <summary>Whether a path, or an object with one, is that of a raster.</summary>
    public static bool NamesRaster(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject().Any(key => RasterSettings.IsOwnKey(key.Name) || NamesRaster(key.Value))
            : RasterEndings.Any(ending =>
                JsonSection.TextOf(value)?.EndsWith(ending, StringComparison.OrdinalIgnoreCase) == true
            );

    private static HabitatRaster? RasterIn(JsonSection section, JsonElement item, int place)
    {
        if (item.ValueKind != JsonValueKind.Object)
        {
            return TableSettings.PathOf(section, Key, item) is { } only ? new(new RasterSpec(only), 0, "") : null;
        }

        var raster = section.Within(item, $"{Key}[{place}]");
        raster.AllowOnly([.. RasterSettings.Keys, "year", "outlook"]);
        raster.Require("path", "\"habitat.tif\"");
        var year = raster.Text<int?>("year", YearCure, text =>
            int.TryParse(text, out var whole) && whole is >= 0 and <= Limits.Years ? whole : null
        );
        return RasterSettings.Read(raster) is { } spec ? new(spec, year ?? 0, raster.Text("outlook") ?? "") : null;
    }
}
