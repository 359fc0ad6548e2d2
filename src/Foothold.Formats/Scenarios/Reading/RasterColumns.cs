using System.Globalization;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// Gives the rows of a table the columns that rasters hold: summarised over each shape, or read at each point.
/// </summary>
internal static class RasterColumns
{
    public static void Add(
        Records records,
        Locations places,
        IReadOnlyList<Column> columns,
        SourceFiles files,
        ReadLog log
    )
    {
        foreach (var (name, source) in records.Table.Spec.Rasters)
        {
            var raster = CellTable.Load(files, source);
            var values = ValuesOf(name, raster, records, places);
            var missing = records.Ids.Where((_, row) => double.IsNaN(values[row])).ToList();
            if (missing.Count == records.Count)
            {
                throw new InputException(
                    raster.File,
                    null,
                    $"The raster has no data at any row of {records.File}.",
                    "Check that both have their true coordinate system."
                );
            }

            if (missing.Count > 0)
            {
                log.Notes.Add(
                    $"{raster.File} has no data at {Phrases.Count(missing.Count, "row")} "
                        + $"of {records.File} ({Phrases.Some(missing)})."
                );
            }

            var column = columns.First(known => known.Name == name);
            string Text(double value) =>
                Convert.ToString(CellValues.ToCell(name, value, raster.IsSingle), CultureInfo.InvariantCulture) ?? "";
            Cell[] cells = [.. values.Zip(records.Rows, (value, row) => new Cell(Text(value), row, IsNumber: true))];
            records.Fields[column] = new Field(
                $"{raster.File} at {records.File}",
                column,
                Heading.Of(name),
                cells,
                new DecimalMarks(records.Table.Spec with { DecimalMark = '.' }, null)
            );
            log.Understood.Add($"  {name}: from {raster.File}");
        }
    }

    /// <summary>
    /// A raster of shares from 0 to 1, or of presences, by row. Where it has no data, there are none.
    /// </summary>
    /// <param name="name">"habitat" or "occupied".</param>
    public static double[] SharesOf(
        string name,
        RasterSpec source,
        Records records,
        Locations? places,
        SourceFiles files
    )
    {
        var raster = CellTable.Load(files, source);
        var values = records.Cells?.ValuesAt(name, raster, records.Ids, records.File)
            ?? ValuesOf(name, raster, records, places ?? throw Locator.Lacking(records));
        var wrong = Array.FindIndex(values, value =>
            value < 0 || (name == "habitat" ? value > 1 : value is > 0 and < 1)
        );
        if (wrong >= 0 || values.All(double.IsNaN))
        {
            throw wrong < 0
                ? new InputException(
                    raster.File,
                    null,
                    $"The raster has no data at any row of {records.File}.",
                    "Check that both have their true coordinate system."
                )
                : new InputException(
                    raster.File,
                    $"patch {Phrases.Safe(records.Ids[wrong])}",
                    $"{Phrases.Amount(values[wrong])} cannot be used.",
                    name == "habitat"
                        ? "Give the share that is habitat, from 0 to 1."
                        : "Give 0 where the species is absent, and 1 or a count where it lives."
                );
        }

        return Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
    }

    private static double[] ValuesOf(string name, Raster raster, Records records, Locations places) =>
        Array.ConvertAll(places.InCellsOf(raster, records), shape =>
            shape is { IsEmpty: false } ? ValueOf(name, raster, shape) : double.NaN
        );

    private static double ValueOf(string name, Raster raster, Geometry shape)
    {
        if (shape is not IPolygonal)
        {
            return raster.Grid.CellAt(shape.Coordinate.X, shape.Coordinate.Y) is >= 0 and var cell
                ? raster.Values[cell]
                : double.NaN;
        }

        var covered = Coverage.Of(shape, raster.Grid).Select(one => (raster.Values[one.Cell], one.Share));
        return CellValues.Summarise(name, covered, shape.Area);
    }
}
