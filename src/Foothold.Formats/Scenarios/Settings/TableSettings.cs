using System.Text.Json;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Settings;

/// <summary>Reads what a scenario says about a table: a path, or an object with one.</summary>
internal static class TableSettings
{
    private const int MostJoins = 10;

    public static readonly string[] AnyTableKeys =
    [
        "path",
        "layer",
        "columns",
        "where",
        "separator",
        "decimal",
        "encoding",
    ];
    public static readonly string[] ParcelKeys = [.. AnyTableKeys, "join", "defaults", "crs", "units", "rasters"];
    public static readonly string[] PatchKeys = [.. ParcelKeys, "areaUnits", "aggregate", "weight"];

    public static readonly string[] OccupancyKeys = [.. AnyTableKeys, "defaults", "crs", "units", "within", "dates"];
    public static readonly string[] SurveyKeys = [.. AnyTableKeys, "defaults", "dates", "visitsPerYear", "firstYear"];

    public static readonly string[] RasterColumns =
    [
        "cost",
        "status",
        "locked_in",
        "locked_out",
        "occupied",
        "habitat",
        "weight",
        "area",
        "extinction",
        "parcel",
        "loss_risk",
        "release_cost",
    ];

    public static TableSpec? Read(JsonSection parent, string key, string[] keys, IReadOnlyList<Column> columns) =>
        parent[key] is { } value ? Read(parent, key, value, keys, columns) : null;

    private static TableSpec? Read(
        JsonSection parent,
        string key,
        JsonElement value,
        string[] keys,
        IReadOnlyList<Column> columns
    )
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            return PathOf(parent, key, value) is { } path ? new TableSpec(key, path) : null;
        }

        var table = parent.Within(value, key);
        table.AllowOnly(keys);
        var names = columns.Select(column => column.Name).Distinct().ToList();
        var rasters = Rasters(table, [.. RasterColumns.Intersect(names)]);
        var isOfCells = table["path"] is null && rasters.Count > 0 && keys.Contains("aggregate");
        if (!isOfCells && (table["rasters"] is null || rasters.Count > 0))
        {
            table.Require("path", $"\"{key}.csv\"");
        }

        if (!isOfCells && table["path"] is not null && table["aggregate"] is not null)
        {
            table.Refuse(
                "aggregate",
                "Only cells are aggregated, and the patches come from a table.",
                "Remove it, or the path."
            );
        }

        var file = table["path"] is { } given ? PathOf(table, "path", given) : null;
        var spec = new TableSpec(key, isOfCells ? rasters.Values.First().Path : file ?? "")
        {
            Rasters = rasters,
            IsOfCells = isOfCells,
            Aggregate = table.Whole("aggregate", 1, 1000) ?? 1,
            Within = table.Number("within", 0, 1e6, "a distance in metres, up to 1,000,000"),
            VisitsPerYear = table.Wholes("visitsPerYear", 1, byte.MaxValue),
            FirstYear = table.Whole("firstYear", 0, 2199),
            IsYearFirst = table.Choice("dates", "dmy", "mdy", "ymd") is { } order ? order == "ymd" : null,
            IsWeighedByArea = table.Choice("weight", "area", "equal") is { } weight ? weight == "area" : null,
            Layer = table.Text("layer"),
            Columns = Pairs(table, "columns", names),
            Where = Pairs(table, "where", null).ToDictionary(pair => pair.Key, pair => pair.Value ?? ""),
            Defaults = Pairs(table, "defaults", names[1..])
                .Where(pair => pair.Value is not null)
                .ToDictionary(pair => pair.Key, pair => pair.Value!),
            Joins = keys.Contains("join") ? Joins(table, columns) : [],
            Separator = Separator(table),
            DecimalMark = table.Choice("decimal", ".", ",")?[0],
            Encoding = table.Text(
                "encoding",
                "Name an encoding, such as \"utf-8\", \"windows-1250\" or \"shift_jis\".",
                TextEncodings.Named
            ),
            Crs = table.Text("crs"),
            Units = table.Text("units", $"Give {Units.Lengths}.", name =>
                Units.IsDegrees(name) || Units.Metres(name) is not null ? name : null
            ),
            AreaUnits = table.Text("areaUnits", $"Give {Units.Areas}.", name =>
                Units.SquareMetres(name) is null ? null : name
            ),
        };
        return spec.Path.Length > 0 ? spec : null;
    }

    public static string? PathOf(JsonSection section, string key, JsonElement value)
    {
        if (
            value.ValueKind == JsonValueKind.String
            && value.GetString()!.Trim() is { Length: > 0 and < 1000 } path
            && !path.Any(char.IsControl)
        )
        {
            return path.Replace('\\', '/');
        }

        section.RefuseValue(key, "Give the path of a file, with forward slashes.");
        return null;
    }

    /// <summary>A path, or an object with a path and <see cref="RasterSettings"/>.</summary>
    public static RasterSpec? Raster(JsonSection parent, string key)
    {
        if (parent[key] is not { ValueKind: JsonValueKind.Object } value)
        {
            return parent[key] is { } text && PathOf(parent, key, text) is { } only ? new RasterSpec(only) : null;
        }

        var raster = parent.Within(value, key);
        raster.AllowOnly(RasterSettings.Keys);
        raster.Require("path", $"\"{key}.tif\"");
        return RasterSettings.Read(raster);
    }

    /// <summary>In the order of <paramref name="known"/>, so that the cost comes first.</summary>
    private static Dictionary<string, RasterSpec> Rasters(JsonSection table, string[] known)
    {
        Dictionary<string, RasterSpec> rasters = [];
        if (table.Section("rasters") is not { } section)
        {
            return rasters;
        }

        section.AllowOnly(known);
        if (!section.Keys.Any(name => section[name] is not null))
        {
            section.Require("cost", "\"cost.tif\"");
        }

        foreach (var name in known)
        {
            if (Raster(section, name) is { } raster)
            {
                rasters[name] = raster;
            }
        }

        return rasters;
    }

    private static char? Separator(JsonSection table)
    {
        switch (table["separator"]?.ToString())
        {
            case null:
                return null;
            case "tab":
                return '\t';
            case [var only] when only is '\t' or ' ' or ',' or ';' or '|' or ':' or '^' or '~':
                return only;
            default:
                table.RefuseValue("separator", "Give \"tab\", or one of , ; | : ^ ~ and the space.");
                return null;
        }
    }

    private static List<TableSpec> Joins(JsonSection table, IReadOnlyList<Column> columns)
    {
        List<JsonElement> joins = table["join"] switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } several => [.. several.EnumerateArray()],
            { } one => [one],
        };
        if (joins.Count > MostJoins)
        {
            table.Refuse("join", $"There are {joins.Count} tables to join.", $"Join at most {MostJoins}.");
        }

        return
        [
            .. joins
                .Take(MostJoins)
                .Select(join => Read(table, "join", join, AnyTableKeys, columns))
                .OfType<TableSpec>(),
        ];
    }

    /// <param name="known">The keys that may be used, as they are to be spelled; null for any.</param>
    private static Dictionary<string, string?> Pairs(JsonSection table, string key, List<string>? known)
    {
        var pairs = new Dictionary<string, string?>();
        if (table.Section(key) is { } section)
        {
            if (known is not null)
            {
                section.AllowOnly(known);
            }

            foreach (
                var name in known?.Where(name => section.Keys.Contains(name, StringComparer.OrdinalIgnoreCase))
                    ?? section.Keys
            )
            {
                pairs[name] = section.Text(name);
            }
        }

        return pairs;
    }
}
