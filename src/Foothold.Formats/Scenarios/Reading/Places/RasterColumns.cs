using System.Globalization;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>
/// Gives the rows of a table the columns that rasters hold: summarised over each shape, or read at each point.
/// </summary>
internal static class RasterColumns
{
    // A polygon that has data for less of its area than this is named. Cells leave a ragged edge along any border.
    private const double MostlyCovered = 0.98;

    /// <param name="columns">Those that the table may have, of which one is called <paramref name="name"/>.</param>
    public static Field Read(
        string name,
        IReadOnlyList<Column> columns,
        RasterSpec source,
        Records records,
        RowPlaces places,
        SourceFiles files,
        ReadLog log
    )
    {
        var column = columns.FirstOrDefault(known => known.Name == name)
            ?? throw new InputException(
                records.File,
                null,
                $"It has a raster for {name}, which belongs to the table of parcels here.",
                "Move that raster to \"parcels\"."
            );
        var raster = RasterSource.Load(files, source);
        var values = ValuesOf(name, source, raster, records, places, log);
        Check(name, source, raster, values, records, log);
        var missing = records.Ids.Where((_, row) => double.IsNaN(values[row])).ToList();
        if (missing.Count > 0)
        {
            log.Notes.Add(
                $"{raster.File} has no data at {Phrases.Count(missing.Count, "row")} "
                    + $"of {records.File} ({Phrases.Some(missing)})."
            );
        }

        string Text(double value) =>
            Convert.ToString(CellValues.ToCell(name, value, raster.IsSingle), CultureInfo.InvariantCulture) ?? "";
        Cell[] cells = [.. values.Zip(records.Rows, (value, row) => new Cell(Text(value), row, IsNumber: true))];
        var marks = new DecimalMarks(records.Table.Spec with { DecimalMark = '.' }, null);
        log.Understood.Add($"  {name}: from {raster.File}");
        return new Field(records.FileOf(column), column, Heading.Of(name), cells, marks);
    }

    /// <summary>
    /// A raster of shares from 0 to 1, or of presences, by row. Where it has no data, there are none.
    /// </summary>
    /// <param name="name">"habitat" or "occupied".</param>
    public static double[] SharesOf(
        string name,
        RasterSpec source,
        Records records,
        StepResult<RowPlaces> places,
        SourceFiles files,
        ReadLog log
    )
    {
        var raster = RasterSource.Load(files, source);

        // The scenario is refused already, and there is nothing to add to that.
        if (places.IsRefused)
        {
            return new double[records.Ids.Count];
        }

        var values = records.Cells?.ValuesAt(name, raster, records.Ids, records.File)
            ?? ValuesOf(name, source, raster, records, places.ValueIfAny ?? throw PlaceReader.Lacking(records), log);
        Check(name, source, raster, values, records, log);
        return Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
    }

    private static void Check(
        string name,
        RasterSpec source,
        Raster raster,
        double[] values,
        Records records,
        ReadLog log
    )
    {
        if (values.All(double.IsNaN))
        {
            throw new InputException(
                raster.File,
                null,
                $"The raster has no data at any row of {records.File}.",
                "Check that both have their true coordinate system."
            );
        }

        new RasterChecks(name, source, raster).Check(values, log);
    }

    private static double[] ValuesOf(
        string name,
        RasterSpec source,
        Raster raster,
        Records records,
        RowPlaces places,
        ReadLog log
    )
    {
        var placement = places.PlacementOf(raster, records);
        if (placement.Crs is { } crs && !(crs.Shift ?? []).SequenceEqual(places.Crs?.Shift ?? []))
        {
            TableCrs.NoteDatum(raster.File, crs, log);
        }

        List<(string Id, double Covered)> gapped = [];
        double[] values =
        [
            .. places.Shapes.Select((shape, row) => shape is { IsEmpty: false } ? ValueOf(shape, row) : double.NaN),
        ];
        ReportGaps(name, source, raster, records, gapped, log);
        return values;

        double ValueOf(Geometry shape, int row)
        {
            var inCells = placement.InCells(shape);
            var cells = placement.CellsUnder(inCells).ConvertAll(one => (Value: raster.Values[one.Cell], one.Share));
            if (shape is not IPolygonal)
            {
                return cells is [var only] ? only.Value : double.NaN;
            }

            var value = CellValues.Summarise(name, cells, inCells.Area);
            if (!CellValues.IsSum(name) || double.IsNaN(value) || CellValues.IsWrong(name, value))
            {
                return value;
            }

            var covered = cells.Where(cell => !double.IsNaN(cell.Value)).Sum(cell => cell.Share) / inCells.Area;
            if (covered < MostlyCovered)
            {
                gapped.Add((records.Ids[row], covered));
            }

            return source.FillsGaps && covered < 1 ? value / covered : value;
        }
    }

    private static void ReportGaps(
        string name,
        RasterSpec source,
        Raster raster,
        Records records,
        List<(string Id, double Covered)> gapped,
        ReadLog log
    )
    {
        if (gapped.Count == 0)
        {
            return;
        }

        var worst = gapped.OrderBy(one => one.Covered).Select(one => $"{one.Id}: {Math.Floor(100 * one.Covered)}%");
        var finding =
            $"{raster.File} has data for only a part of {Phrases.Count(gapped.Count, "shape")} "
            + $"of {records.File} ({Phrases.Some([.. worst])}).";
        if (source.FillsGaps)
        {
            log.Notes.Add($"{finding} The rest of each was given the {name} that this part has for its area.");
            return;
        }

        var effect =
            name == "cost" ? "The rest counts as free, which makes them look too cheap." : "The rest counts as 0.";
        log.Warn(
            $"{finding} {effect} Extend the raster, or count the rest like the part that has data: "
                + $"{source.With(name, "\"gaps\": \"mean\"")}."
        );
    }
}
