using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using NetTopologySuite.Geometries;
using static System.FormattableString;

namespace Foothold.Formats.Rasters;

/// <summary>Where a raster's cells lie. They are numbered from 0, row by row from the top left.</summary>
/// <param name="Left">In the units of the coordinate system, like the three after it.</param>
internal sealed record Grid(int Columns, int Rows, double Left, double Top, double CellWidth, double CellHeight)
{
    // As a share of a cell. Programs round a grid's corner and size differently.
    private const double Slack = 0.01;

    /// <summary>The coordinate system as a code or WKT; null if the file names none.</summary>
    public string? Crs { get; init; }

    /// <summary>Metres in a unit of a local system, which is not tied to the Earth.</summary>
    public double? LocalUnit { get; init; }

    /// <summary>Either of those, as a layer would declare it.</summary>
    public string? System => Crs ?? (LocalUnit is { } unit ? WktWriter.Local(unit) : null);

    /// <summary>The same as a GeoTIFF stated it, to write a plan in.</summary>
    public GeoKeys? Keys { get; init; }

    public int Cells => Columns * Rows;

    public (double X, double Y) Centre => PlaceOf(Columns / 2.0, Rows / 2.0);

    /// <exception cref="InputException">The file claims no cells, or too many.</exception>
    public static void CheckSize(SourceFile file, double columns, double rows)
    {
        if (!(columns >= 1 && rows >= 1))
        {
            throw file.Damaged("a raster", "it has no cells");
        }

        if (columns * rows > Limits.RasterCells)
        {
            throw Limits.Exceeded(
                file.Name,
                $"{Phrases.Count(Limits.RasterCells, "cell")}: it has {columns:N0} by {rows:N0}",
                "Crop it to the region, or coarsen it, with gdalwarp or a GIS."
            );
        }
    }

    /// <summary>In the system that some text gives, unless that is null.</summary>
    public Grid In(string? system, GeoKeys? keys = null)
    {
        var unit = CrsText.LocalUnit(system);
        return system is null ? this : this with { Crs = unit is null ? system : null, LocalUnit = unit, Keys = keys };
    }

    /// <summary>For a message.</summary>
    public string NameOf(int cell) => $"row {(cell / Columns) + 1}, column {(cell % Columns) + 1} of the grid";

    /// <param name="column">Whole numbers are the cells' edges, as for <paramref name="row"/>.</param>
    public (double X, double Y) PlaceOf(double column, double row) =>
        (Left + (column * CellWidth), Top - (row * CellHeight));

    public (double Column, double Row) IndexOf(double x, double y) => ((x - Left) / CellWidth, (Top - y) / CellHeight);

    /// <summary>-1 for a place outside.</summary>
    public int CellAt(double column, double row) =>
        column >= 0 && column < Columns && row >= 0 && row < Rows ? ((int)row * Columns) + (int)column : -1;

    /// <summary>Some cells side by side in a row, from this one on.</summary>
    public Geometry ShapeOf(int cell, int length = 1)
    {
        var (row, column) = Math.DivRem(cell, Columns);
        var (left, top) = PlaceOf(column, row);
        var (right, bottom) = PlaceOf(column + length, row + 1);
        return GeometryFactory.Floating.ToGeometry(new Envelope(left, right, bottom, top));
    }

    /// <summary>With each block of so many cells a side as one. Blocks at the right and bottom may overhang.</summary>
    public Grid Coarsened(int factor) =>
        this with
        {
            Columns = ((Columns - 1) / factor) + 1,
            Rows = ((Rows - 1) / factor) + 1,
            CellWidth = CellWidth * factor,
            CellHeight = CellHeight * factor,
        };

    /// <summary>Why the other grid's cells are not cells of this one; null if they are, whatever its extent.</summary>
    public string? Difference(Grid other)
    {
        if (!IsInSystemOf(other))
        {
            return $"its coordinate system is {CrsText.Parse(other.Crs!).Name}, not {CrsText.Parse(Crs!).Name}";
        }

        var drift = Math.Max(
            Math.Abs((other.CellWidth / CellWidth) - 1) * Math.Max(Columns, other.Columns),
            Math.Abs((other.CellHeight / CellHeight) - 1) * Math.Max(Rows, other.Rows)
        );
        if (drift > Slack)
        {
            return Invariant(
                $"its cells are {other.CellWidth:G9} by {other.CellHeight:G9}, not {CellWidth:G9} by {CellHeight:G9}"
            );
        }

        var (column, row) = IndexOf(other.Left, other.Top);
        var (across, down) = (Math.IEEERemainder(column, 1), Math.IEEERemainder(row, 1));
        if (Math.Max(Math.Abs(across), Math.Abs(down)) > Slack)
        {
            return Invariant($"its cells are shifted by {across:0.##} of a cell across and {down:0.##} down");
        }

        var overlaps = column < Columns && row < Rows && column + other.Columns > 0 && row + other.Rows > 0;
        return overlaps ? null : "it covers another region";
    }

    // Two spellings of one system put the corners in the same places. A grid that names none takes the other's.
    private bool IsInSystemOf(Grid other)
    {
        if (Crs is null || other.Crs is null || Crs == other.Crs)
        {
            return true;
        }

        var ours = new GridPlacement(this);
        var theirs = new GridPlacement(this with { Crs = other.Crs }, layer: ours.Crs);
        var cell = ours.PositionOf(Columns / 2.0, Rows / 2.0)
            .DistanceTo(ours.PositionOf((Columns / 2.0) + 1, Rows / 2.0));
        return ((double[])[0.25, 0.5, 0.75]).All(share =>
            ours.PositionOf(share * Columns, share * Rows).DistanceTo(theirs.PositionOf(share * Columns, share * Rows))
            < cell / 4
        );
    }
}
