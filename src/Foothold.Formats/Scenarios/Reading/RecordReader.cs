using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// The steps from a file to its records: open, find the columns, parse, and add what other tables give.
/// </summary>
internal sealed class RecordReader(TableOpener opener, ReadLog log)
{
    /// <param name="columns">
    /// The id, which must be there, and then the others in the order in which they may claim headings.
    /// </param>
    public Records Read(TableSpec spec, IReadOnlyList<Column> columns)
    {
        var cells = spec.IsOfCells ? opener.ReadCells(spec) : null;
        using var table = cells is null ? opener.Open(spec, columns) : opener.Open(spec, cells.Layout(spec.Path));
        var found = FoundColumns.In(table, columns);
        var records = new RowParser(table, found, log).Parse();
        records.Grid = cells?.Grid;
        Visits.Merge(records, columns, log);
        foreach (var join in spec.Joins)
        {
            Joins.Add(records, Read(join, columns), log);
        }

        Joins.FillDefaults(records, columns, log);
        return records;
    }
}
