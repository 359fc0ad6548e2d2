using System.Collections.ObjectModel;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>A table of things with ids, in memory, with the columns that were asked for. Lists are by row.</summary>
/// <param name="Table">Closed by now, but it still knows its headings.</param>
/// <param name="Rows">The numbers that the file shows beside them.</param>
internal sealed record Records(
    Table Table,
    Column IdColumn,
    IReadOnlyList<int> Rows,
    IReadOnlyList<string> Ids,
    IReadOnlyList<Geometry?> Shapes
)
{
    public string File => Table.File;

    public int Count => Rows.Count;

    public IReadOnlyDictionary<Column, Field> Fields { get; private init; } = ReadOnlyDictionary<Column, Field>.Empty;

    /// <summary>For a table of occupancy: the columns that were not asked for.</summary>
    public IReadOnlyList<SpareColumn> Spare { get; init; } = [];

    /// <summary>Where the rows are cells: those of the rasters, which their ids number.</summary>
    public CellTable? Cells { get; init; }

    public Grid? Grid => Cells?.Grid;

    public Field? this[Column column] => Fields.GetValueOrDefault(column);

    /// <summary>For a message about a column: the raster that gives it, if one does, and else the table.</summary>
    public string FileOf(Column column) =>
        Table.Spec.Rasters.GetValueOrDefault(column.Name) is { } raster && raster.Path != Table.Spec.Path
            ? $"{raster.Path} at {File}"
            : File;

    /// <summary>The field takes the place of any other of its column.</summary>
    public Records With(Field field) =>
        this with
        {
            Fields = new Dictionary<Column, Field>(Fields) { [field.Column] = field },
        };

    public Records Without(IEnumerable<Column> columns) =>
        this with
        {
            Fields = Fields.ExceptBy(columns, field => field.Key).ToDictionary(),
        };

    /// <summary>With only some of its rows, and no spare columns.</summary>
    public Records Keeping(IReadOnlyList<int> rows)
    {
        T[] Kept<T>(IReadOnlyList<T> all) => [.. rows.Select(row => all[row])];

        return new Records(Table, IdColumn, Kept(Rows), Kept(Ids), Kept(Shapes))
        {
            Cells = Cells,
            Fields = Fields.Values.ToDictionary(
                field => field.Column,
                field => field with { Cells = Kept(field.Cells) }
            ),
        };
    }
}
