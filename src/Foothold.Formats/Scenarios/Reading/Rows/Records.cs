using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>A table of things with ids, in memory, with the columns that were asked for. Lists are by row.</summary>
/// <param name="table">Closed by now, but it still knows its headings.</param>
internal sealed class Records(Table table, Column id)
{
    public Table Table => table;

    public Column IdColumn => id;

    public string File => table.File;

    public int Count => Rows.Count;

    /// <summary>The numbers that the file shows beside them.</summary>
    public List<int> Rows { get; } = [];

    public List<string> Ids { get; } = [];

    public List<Geometry?> Shapes { get; } = [];

    public Dictionary<Column, Field> Fields { get; } = [];

    /// <summary>For a table of occupancy: the columns that were not asked for.</summary>
    public List<SpareColumn> Spare { get; init; } = [];

    /// <summary>Where the rows are cells: those of the rasters, which their ids number.</summary>
    public CellTable? Cells { get; set; }

    public Grid? Grid => Cells?.Grid;

    public Field? this[Column column] => Fields.GetValueOrDefault(column);

    /// <summary>For a message about a column: the raster that gives it, if one does, and else the table.</summary>
    public string FileOf(Column column) =>
        table.Spec.Rasters.GetValueOrDefault(column.Name) is { } raster && raster.Path != table.Spec.Path
            ? $"{raster.Path} at {File}"
            : File;

    /// <summary>With only some of its rows.</summary>
    public Records Keeping(IReadOnlyList<int> rows)
    {
        var kept = new Records(table, id) { Cells = Cells };
        kept.Rows.AddRange(rows.Select(row => Rows[row]));
        kept.Ids.AddRange(rows.Select(row => Ids[row]));
        kept.Shapes.AddRange(rows.Select(row => Shapes[row]));
        foreach (var (column, field) in Fields)
        {
            kept.Fields[column] = field with { Cells = [.. rows.Select(row => field.Cells[row])] };
        }

        return kept;
    }
}
