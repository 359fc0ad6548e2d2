using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>Rows that lack something: refused, or skipped and noted if the scenario allows that.</summary>
internal sealed class IncompleteRows(bool skip, ReadLog log)
{
    /// <summary>Reports the rows of a table that lack one thing, and returns them with the earlier ones.</summary>
    /// <param name="earlier">These are not reported again.</param>
    /// <param name="lack">Follows "3 rows with", such as "no cost".</param>
    public DroppedRows Drop(
        Records records,
        DroppedRows earlier,
        string lack,
        Func<int, bool> lacks,
        string cure = "Fill them in"
    ) => Drop(records.File, records, earlier, lack, lacks, cure);

    /// <summary>The same for the value of a column, which may come from a raster.</summary>
    public DroppedRows Drop(Records records, DroppedRows earlier, Column column, string lack, Func<int, bool> lacks)
    {
        var cure = records.Table.Spec.Rasters.ContainsKey(column.Name) ? "Give the raster data there" : "Fill them in";
        return Drop(records.FileOf(column), records, earlier, lack, lacks, cure);
    }

    private DroppedRows Drop(
        string file,
        Records records,
        DroppedRows earlier,
        string lack,
        Func<int, bool> lacks,
        string cure
    )
    {
        var rows = earlier.KeptOf(records).Where(lacks).ToList();
        Report(
            file,
            rows.ConvertAll(i => records.Rows[i]),
            $"{lack} ({(rows.Count == 1 ? "id" : "ids")} {Phrases.Some(rows.ConvertAll(i => records.Ids[i]))})",
            cure
        );
        return earlier.And(rows);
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
