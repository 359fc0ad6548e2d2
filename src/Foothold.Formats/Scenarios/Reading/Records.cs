using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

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

    public Field? this[Column column] => Fields.GetValueOrDefault(column);
}
