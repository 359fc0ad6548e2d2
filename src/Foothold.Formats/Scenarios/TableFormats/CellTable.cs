using System.Globalization;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// Rasters as a table: a row for each cell in which the first of them has data. Its id is its number from 1, row by row
/// from the top left, on the grid that is left after aggregating.
/// </summary>
internal sealed class CellTable
{
    private readonly Grid fine;
    private readonly int factor;
    private readonly bool[] isLand;
    private readonly int[] kept;
    private readonly List<(string Name, object?[] Cells)> columns = [];

    private CellTable(Raster first, TableSpec spec)
    {
        fine = first.Grid;
        factor = spec.Aggregate;
        Grid = fine.Coarsened(factor);
        isLand = Array.ConvertAll(first.Values, value => !double.IsNaN(value));
        var hasLand = new bool[Grid.Cells];
        for (var cell = 0; cell < isLand.Length; cell++)
        {
            hasLand[(cell / fine.Columns / factor * Grid.Columns) + (cell % fine.Columns / factor)] |= isLand[cell];
        }

        var count = hasLand.AsSpan().Count(true);
        kept =
            count <= Limits.Rows
                ? [.. Enumerable.Range(0, hasLand.Length).Where(cell => hasLand[cell])]
                : throw Limits.Exceeded(
                    first.File,
                    $"{Phrases.Count(Limits.Rows, "patch")}: {count:N0} cells have data",
                    $"Coarsen it: {spec.With($"\"aggregate\": {factor * FactorFor(count)}")}."
                );
    }

    public Grid Grid { get; }

    /// <summary>
    /// An aggregate that leaves at most about half as many cells as the limit, which still plan in minutes.
    /// </summary>
    public static int FactorFor(int cells) =>
        cells <= Limits.Rows ? 1 : (int)Math.Ceiling(Math.Sqrt(2.0 * cells / Limits.Rows));

    /// <summary>Holds one raster in memory at a time.</summary>
    public static CellTable Read(TableSpec spec, SourceFiles files, ReadLog log)
    {
        CellTable? table = null;
        foreach (var (name, source) in spec.Rasters)
        {
            var raster = RasterSource.Load(files, source);
            table ??= new CellTable(raster, spec);
            table.Add(name, Aligned(raster, table.fine, spec.Path), new RasterChecks(name, source, raster), log);
        }

        return table ?? throw new ArgumentException("There are no rasters.", nameof(spec));
    }

    /// <summary>A further raster's value in each of some rows, by their ids.</summary>
    public double[] ValuesAt(string name, Raster raster, IEnumerable<string> ids, string first)
    {
        var aligned = Aligned(raster, fine, first);
        return [.. ids.Select(id => ValueOf(name, aligned, int.Parse(id, CultureInfo.InvariantCulture) - 1))];
    }

    public TableLayout Layout(string file)
    {
        const string Format = "rasters";
        var headings = new TypedRow(["id", .. columns.Select(column => column.Name)]);
        var rows = kept.Select(
            (cell, row) => new TypedRow([cell + 1, .. columns.Select(column => column.Cells[row])], Grid.ShapeOf(cell))
        );
        var description =
            $"a grid of {Grid.Columns:N0} by {Grid.Rows:N0}{(factor > 1 ? $", aggregated by {factor}" : "")}";
        return new TableLayout(file, description, () =>
            new TypedRows(new SourceFile(file, []), Format, rows.Prepend(headings), 0)
        )
        {
            HasShapes = true,
            Crs = Grid.System,
        };
    }

    private static Raster Aligned(Raster raster, Grid grid, string first)
    {
        string? difference;
        try
        {
            difference = grid.Difference(raster.Grid);
        }
        catch (NotSupportedException error)
        {
            difference = $"its coordinate system cannot be compared. {error.Message.TrimEnd('.')}";
        }

        return difference is null
            ? raster.On(grid)
            : throw new InputException(
                raster.File,
                null,
                $"The raster is not on the grid of {first}: {difference}.",
                "Resample it to that grid, with Align Rasters in QGIS or terra::project in R."
            );
    }

    private void Add(string name, Raster raster, RasterChecks checks, ReadLog log)
    {
        var values = Array.ConvertAll(kept, cell => ValueOf(name, raster, cell));
        checks.Check(values, log);
        columns.Add((name, Array.ConvertAll(values, value => CellValues.ToCell(name, value, raster.IsSingle))));
        log.Understood.Add($"{raster.File}: raster of {name}");
        var lost = name == "occupied" ? raster.Values.Where((value, cell) => value > 0 && !isLand[cell]).Count() : 0;
        if (lost > 0)
        {
            log.Warn(
                $"{raster.File}: the species is in {Phrases.Count(lost, "cell")} with no cost, which are left out."
            );
        }
    }

    private double ValueOf(string name, Raster raster, int block)
    {
        if (factor == 1)
        {
            return raster.Values[block];
        }

        var (row, column) = Math.DivRem(block, Grid.Columns);
        List<(double, double)> cells = [];
        for (var inner = 0; inner < factor * factor; inner++)
        {
            var cell = fine.CellAt((column * factor) + (inner % factor), (row * factor) + (inner / factor));
            if (cell >= 0 && isLand[cell])
            {
                cells.Add((raster.Values[cell], 1));
            }
        }

        // A block is measured whole, so the part of it that is off the map is no habitat.
        return CellValues.Summarise(name, cells, name == "habitat" ? factor * factor : cells.Count);
    }
}
