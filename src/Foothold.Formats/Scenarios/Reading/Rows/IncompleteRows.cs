using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>Rows that lack something: refused, or skipped and noted if the scenario allows that.</summary>
internal sealed class IncompleteRows(bool skip, ReadLog log)
{
    /// <summary>
    /// Reports the rows of a table that lack one thing, and marks them in <paramref name="dropped"/>.
    /// </summary>
    /// <param name="lack">Follows "3 rows with", such as "no cost".</param>
    public void Find(
        Records records,
        bool[] dropped,
        string lack,
        Func<int, bool> lacks,
        string cure = "Fill them in"
    ) => Find(records.File, records, dropped, lack, lacks, cure);

    /// <summary>The same for the value of a column, which may come from a raster.</summary>
    public void Find(Records records, bool[] dropped, Column column, string lack, Func<int, bool> lacks)
    {
        var cure = records.Table.Spec.Rasters.ContainsKey(column.Name) ? "Give the raster data there" : "Fill them in";
        Find(records.FileOf(column), records, dropped, lack, lacks, cure);
    }

    private void Find(string file, Records records, bool[] dropped, string lack, Func<int, bool> lacks, string cure)
    {
        var rows = Enumerable.Range(0, records.Count).Where(i => !dropped[i] && lacks(i)).ToList();
        rows.ForEach(i => dropped[i] = true);
        Report(
            file,
            rows.ConvertAll(i => records.Rows[i]),
            $"{lack} ({(rows.Count == 1 ? "id" : "ids")} {Phrases.Some(rows.ConvertAll(i => records.Ids[i]))})",
            cure
        );
    }

    public void Report(string file, IReadOnlyList<int> rows, string lack, string cure)
    {
        if (rows.Count > 0 && skip)
        {
            log.Notes.Add($"{file}: skipped {Phrases.Count(rows.Count, "row")} with {lack}.");
        }
        else if (rows.Count > 0)
        {
            log.Refuse(
                file,
                Phrases.Rows(rows),
                $"There {(rows.Count == 1 ? "is" : "are")} {Phrases.Count(rows.Count, "row")} with {lack}.",
                $"{cure}, or leave them out with \"skipIncomplete\": true."
            );
        }
    }
}
