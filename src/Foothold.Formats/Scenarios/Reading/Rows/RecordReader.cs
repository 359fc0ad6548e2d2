using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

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
        var records = new RowParser(table, found, log).Parse() with { Cells = cells };
        records = spec.HoldsSurveys && RepeatVisits.HasYearColumn(table) ? OncePerPatch(records) : records;
        records = RepeatVisits.MergeColumns(records, columns, log);
        foreach (var join in spec.Joins)
        {
            records = Joins.Add(records, Read(join, columns), log);
        }

        return Joins.FillDefaults(records, columns, log);
    }

    // A sheet with a row for each visit repeats the patch's own columns in each.
    private static Records OncePerPatch(Records visits)
    {
        var patches = visits.Keeping([
            .. Enumerable.Range(0, visits.Count).DistinctBy(row => NormalForm.Of(visits.Ids[row])),
        ]);
        return patches.Count < visits.Count ? patches.Without([Columns.Occupied]) : patches;
    }
}
