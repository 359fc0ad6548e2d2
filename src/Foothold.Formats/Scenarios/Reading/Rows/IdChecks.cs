using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

internal static class IdChecks
{
    /// <summary>For the table of patches or of parcels, which must have rows, each with an id of its own.</summary>
    public static void RequireDistinctRows(Records records, ReadLog log)
    {
        CheckUnique(records, log);
        if (records.Count == 0)
        {
            throw new InputException(
                records.File,
                null,
                "The table has headings but no rows.",
                $"Fill in the {records.Table.Spec.Key}."
            );
        }
    }

    /// <summary>Refuses rows whose id is missing or was used above.</summary>
    public static void CheckUnique(Records records, ReadLog log)
    {
        var firstRows = new Dictionary<string, int>();
        string? cure = null;
        foreach (var (id, row) in records.Ids.Zip(records.Rows))
        {
            if (id.Length == 0)
            {
                log.Refuse(records.File, $"row {row}", "The row has no id.", "Give it one, or delete the row.");
            }
            else if (!firstRows.TryAdd(id, row))
            {
                log.Refuse(
                    records.File,
                    $"row {row}",
                    $"The id {Phrases.Quote(id)} is repeated from row {firstRows[id]}.",
                    cure ??= CureForRepeats(records)
                );
            }
        }
    }

    private static string CureForRepeats(Records records)
    {
        var table = records.Table;
        var other = IdCandidate.In(table).Find(column => column.IsHeadedSo || column.HoldsNames)?.Heading.Text;
        var naming = other is null
            ? $"Or number the rows: {table.Choosing(records.IdColumn, TableSpec.RowNumbers)}."
            : $"Or take the column {Phrases.Safe(other)}, which differs in every row: "
                + $"{table.Choosing(records.IdColumn, other)}. "
                + $"\"{TableSpec.RowNumbers}\" as the heading numbers the rows.";
        var pieces = table is { HasShapes: true, Spec.Key: "parcels" }
            ? " Pieces of one parcel must each have its whole cost."
            : "";
        return $"Give each row an id of its own, or keep one row for each id with \"where\". {naming}{pieces}";
    }

    /// <summary>
    /// Refuses two numberings of the same rows: other tables would fit either, so the wrong one would never show.
    /// </summary>
    public static void CheckRival(Records records, string heading, List<string> ids, ReadLog log)
    {
        var differs = !ids.SequenceEqual(records.Ids.Select(Phrases.Safe));
        if (
            differs
            && records[records.IdColumn] is not null
            && ids.Distinct().Count() == records.Count
            && ids.Intersect(records.Ids).Count() * 2 > records.Count
        )
        {
            var taken = records.Fields[records.IdColumn].Heading.Text;
            log.Refuse(
                records.File,
                null,
                $"The columns {Phrases.Safe(taken)} and {Phrases.Safe(heading)} both look like the id, "
                    + "and they number the rows differently.",
                $"Choose the one that your other tables use: {records.Table.Choosing(records.IdColumn, heading)}."
            );
        }
    }
}
