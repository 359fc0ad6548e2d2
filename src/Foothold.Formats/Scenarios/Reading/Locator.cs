using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Finds where the rows of a table lie, from its shapes or its columns of coordinates.</summary>
internal static class Locator
{
    /// <summary>The "crs" that says: ignore what the file declares, and measure on the plane.</summary>
    public const string Planar = "planar";

    /// <summary>Null if the table has neither shapes nor coordinates.</summary>
    public static Locations? Locate(Records records, SourceFiles files, ReadLog log)
    {
        var spec = records.Table.Spec;
        var declared = spec.Crs ?? (spec.Units is { } name && Units.IsDegrees(name) ? "EPSG:4326" : records.Table.Crs);
        var crs =
            declared is null || declared.Equals(Planar, StringComparison.OrdinalIgnoreCase)
                ? null
                : ParseCrs(records, declared, files);
        var axes = records.Table.HasShapes ? null : Axes(records, crs);
        if (axes is null && !records.Table.HasShapes)
        {
            return null;
        }

        var shapes = axes is var (x, y) ? RowShapes.Points(x, y, log) : RowShapes.Checked(records, log);
        var units = spec.Units ?? UnitsOf(records, axes);
        var saysDegrees = units is null ? axes is var (first, _) && IsLongitude(first) : Units.IsDegrees(units);
        if (declared is null && saysDegrees)
        {
            crs = Crs.Wgs84;
        }

        var inDegrees = crs is { Method: null };
        if (units is not null && Units.IsDegrees(units) != inDegrees)
        {
            throw new InputException(
                records.File,
                null,
                $"The units, {Phrases.Safe(units)}, do not fit {crs?.Name ?? "a plane"}.",
                "Correct \"units\" or \"crs\"."
            );
        }

        if (!inDegrees && units is null && (crs is not null || declared is null))
        {
            CoordinateChecks.CheckNotDegrees(records, shapes, crs, log);
        }

        var scale = inDegrees ? 1 : MetresPerUnit(units, crs);
        var located = new Locations(
            crs is null ? RowShapes.Scaled(shapes, scale) : RowShapes.ToLonLat(records, shapes, crs, scale, log),
            crs
        );
        var unitName = units ?? (scale == 1 ? "metres" : $"units of {Phrases.Amount(scale)} m");
        log.Understood.Add(
            $"  {(axes is null ? "shapes" : "coordinates")}: {crs?.Name ?? "on a plane"}{(inDegrees ? "" : ", in " + unitName)}"
        );
        if (axes is var (used, _) && used.Column == Columns.X)
        {
            CoordinateChecks.CompareWithLonLat(located, records, log);
        }

        if (crs is { LacksShift: true })
        {
            log.Notes.Add(
                $"{records.File}: {crs.Name} gives no shift to WGS 84. Distances are right, but maps may lie a few hundred metres off."
            );
        }

        return located;
    }

    /// <summary>For a table that needs coordinates and has none.</summary>
    public static InputException Lacking(Records records)
    {
        var hasDegrees = (records[Columns.Longitude] ?? records[Columns.Latitude]) is not null;
        Column[] pair = hasDegrees ? [Columns.Longitude, Columns.Latitude] : [Columns.X, Columns.Y];
        return new InputException([
            .. pair.Where(column => records[column] is null).Select(column => records.Table.Lacks(column)),
        ]);
    }

    private static double MetresPerUnit(string? units, Crs? crs) =>
        units is null ? crs?.MetresPerUnit ?? 1 : Units.Metres(units)!.Value;

    private static bool IsLongitude(Field field) =>
        field.Column == Columns.Longitude || Columns.Longitude.Ranks.Any(rank => rank.Contains(field.Heading.Stem));

    private static Crs ParseCrs(Records records, string text, SourceFiles files)
    {
        try
        {
            // Only the scenario may name a file; what a layer declares is always the definition itself.
            return CrsText.Parse(
                records.Table.Spec.Crs?.EndsWith(".prj", StringComparison.OrdinalIgnoreCase) == true
                    ? System.Text.Encoding.UTF8.GetString(
                        TextEncodings.AsUtf8(files.Load(text, Limits.ScenarioBytes)).Span
                    )
                    : text
            );
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                records.File,
                null,
                error.Message,
                $"Set \"crs\" on the table to the path of a .prj file, or to \"{Planar}\" with its \"units\"; or export the layer as EPSG:4326."
            );
        }
    }

    /// <summary>
    /// A table with both pairs of columns is read from x and y, which are usually the finer, unless the scenario asks
    /// for degrees.
    /// </summary>
    private static (Field X, Field Y)? Axes(Records records, Crs? crs)
    {
        (Field, Field)? Pair(Column x, Column y) =>
            records[x] is { } first && records[y] is { } second ? (first, second) : null;
        var named = records.Table.Spec.Columns;
        var plane = Pair(Columns.X, Columns.Y);
        var degrees = Pair(Columns.Longitude, Columns.Latitude);
        var wantsDegrees =
            named.GetValueOrDefault("x") is null
            && (named.GetValueOrDefault("lon") is not null || crs is { Method: null });
        return wantsDegrees ? degrees ?? plane : plane ?? degrees;
    }

    private static string? UnitsOf(Records records, (Field X, Field Y)? axes)
    {
        if (axes is not var (x, y) || IsLongitude(x) || (x.Heading.Unit ?? y.Heading.Unit) is not { } unit)
        {
            return null;
        }

        return (Units.IsDegrees(unit) || Units.Metres(unit) is not null) && (y.Heading.Unit ?? unit) == unit
            ? unit
            : throw new InputException(
                records.File,
                null,
                $"The headings {Phrases.Quote(x.Heading.Text)} and {Phrases.Quote(y.Heading.Text)} name no single known unit.",
                $"State one of {Units.Lengths}: {records.Table.Spec.With("\"units\": \"m\"")}."
            );
    }
}
