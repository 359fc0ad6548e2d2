using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>Finds where the rows of a table lie, from its shapes or its columns of coordinates.</summary>
internal static class PlaceReader
{
    /// <summary>Null if the table has neither shapes nor coordinates.</summary>
    /// <param name="like">
    /// Another table, whose system and units this one's x and y share unless it names its own.
    /// </param>
    public static RowPlaces? Read(Records records, SourceFiles files, ReadLog log, RowPlaces? like = null)
    {
        var spec = records.Table.Spec;
        var system = TableCrs.Of(records, files, log);
        var columns = records.Table.HasShapes ? null : CoordinateColumns.Of(records, system.Crs);
        if (columns is null && !records.Table.HasShapes)
        {
            return null;
        }

        var units = spec.Units ?? columns?.Unit();
        var saysDegrees = units is null ? columns is { AreDegrees: true } : Units.IsDegrees(units);
        var inherited = system.IsStated || saysDegrees ? null : like;
        var crs = (system.IsStated, saysDegrees) switch
        {
            _ when columns is { AreGridReferences: true } => CrsText.Parse(BritishGrid.Code),
            (true, _) => system.Crs,
            (_, true) => Crs.Wgs84,
            _ => inherited?.Crs,
        };
        var inDegrees = crs is { IsDegrees: true };
        if (units is not null && Units.IsDegrees(units) != inDegrees)
        {
            throw new InputException(
                records.File,
                null,
                $"The units, {Phrases.Safe(units)}, do not fit {crs?.Name ?? "a plane"}.",
                "Correct \"units\" or \"crs\"."
            );
        }

        var shapes = columns?.Points(inDegrees, log) ?? ShapeChecks.Usable(records, log);

        // A system in kilometres has small numbers of its own.
        var mayBeDegrees = crs is null ? !system.IsStated : crs.MetresPerUnit < 1000;
        if (!inDegrees && units is null && mayBeDegrees && inherited?.Unit is null or 1)
        {
            CoordinateChecks.CheckNotDegrees(records, shapes, crs, log);
        }

        var unit = inDegrees
            ? 1
            : Units.Metres(units ?? "") ?? inherited?.Unit ?? crs?.MetresPerUnit ?? system.Unit ?? 1;
        var isByZone = columns?.X.Column == Columns.X && !inDegrees;
        var located =
            isByZone && UtmZones.ToLonLat(records, ShapeTransforms.Scaled(shapes, unit), crs, log) is { } degrees
                ? new RowPlaces(degrees, Crs.Wgs84)
                : InOneSystem(records, shapes, crs, unit, log) with
                {
                    Map = system.Map?.InUnit(unit),
                };
        if (columns?.X.Column == Columns.X)
        {
            CoordinateChecks.CompareWithLonLat(located, records, log);
        }

        return located;
    }

    /// <summary>
    /// The places of patches or parcels, and their records with the columns that rasters give at those places.
    /// </summary>
    /// <returns>The places are refused too if a raster is, since the fault may be theirs.</returns>
    public static (Records Records, StepResult<RowPlaces> Places) ReadWithRasters(
        Records records,
        Column[] columns,
        bool isNeeded,
        SourceFiles files,
        ReadLog log
    )
    {
        var spec = records.Table.Spec;
        var readsRasters = spec is { IsOfCells: false, Rasters.Count: > 0 };
        var places = log.Attempt(() =>
            Read(records, files, log) ?? (isNeeded || readsRasters ? throw Lacking(records) : null)
        );
        if (!readsRasters || places.IsRefused)
        {
            return (records, places);
        }

        foreach (var (name, source) in spec.Rasters)
        {
            var field = log.Attempt(() => RasterColumns.Read(name, columns, source, records, places.Value, files, log));
            if (field.IsRefused)
            {
                return (records, StepResult<RowPlaces>.Refused);
            }

            records = records.With(field.Value);
        }

        return (records, places);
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

    private static RowPlaces InOneSystem(Records records, Geometry?[] shapes, Crs? crs, double unit, ReadLog log)
    {
        var unitName = records.Table.Spec.Units
            ?? unit switch
            {
                1 => "metres",
                1000 => "km",
                _ => $"units of {Phrases.Amount(unit)} m",
            };
        var kind = records.Table.HasShapes ? "shapes" : "coordinates";
        log.Understood.Add(
            $"  {kind}: {crs?.Name ?? "on a plane"}{(crs is { IsDegrees: true } ? "" : ", in " + unitName)}"
        );
        if (crs is null)
        {
            return new RowPlaces(ShapeTransforms.Scaled(shapes, unit), null) { Native = shapes, Unit = unit };
        }

        TableCrs.NoteDatum(records.File, crs, log);
        var degrees = ShapeTransforms.ToLonLat(records, shapes, crs, unit, log);
        return new RowPlaces(degrees, crs.InUnit(unit)) { Native = shapes, Unit = unit };
    }
}
