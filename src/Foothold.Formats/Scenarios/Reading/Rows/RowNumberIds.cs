using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>
/// Patches whose ids are only the numbers of their rows. Any small numbers in another table would match those.
/// </summary>
internal static class RowNumberIds
{
    /// <summary>
    /// A column of the other table that holds what a column of the patches' own holds, and which names each patch.
    /// </summary>
    /// <param name="cells">Of the other table: those that may be used.</param>
    /// <returns>Null if there is none, or if the patches have ids of their own.</returns>
    public static (int Cell, IdIndex Patches)? SharedColumn(
        Records patches,
        Table other,
        List<int> cells,
        TableSample sample,
        ReadLog log
    )
    {
        if (!AreNumbered(patches, other) || cells.Exists(cell => IsOwnHeading(patches, other.Headings[cell])))
        {
            return null;
        }

        foreach (var candidate in IdCandidate.In(patches.Table))
        {
            var byRow = candidate.Rows.ToDictionary(id => id.Value, id => id.Key);
            var index = new IdIndex(patches.Rows.Select(row => byRow.GetValueOrDefault(row, "")).ToList());
            if (candidate.CellIn(other, cells, sample) is >= 0 and var cell)
            {
                log.Notes.Add(
                    $"{other.File}: its column {Phrases.Safe(other.Headings[cell].Text)} was matched with "
                        + $"{Phrases.Safe(candidate.Heading.Text)} of {patches.File}, whose ids only number its rows."
                );
                return (cell, index);
            }
        }

        return null;
    }

    /// <summary>Speaks up where a column that the scenario does not name is taken for those numbers.</summary>
    public static void Check(Records patches, Table other, Heading heading, ReadLog log)
    {
        if (!AreNumbered(patches, other) || other.Spec.Columns.ContainsKey("id") || IsOwnHeading(patches, heading))
        {
            return;
        }

        var column = Phrases.Safe(heading.Text);
        var confirm = $"If it does number them, say so: {other.Choosing(Columns.PatchId, heading.Text)}.";
        if (patches.Table.Free([heading.Stem]) is [var own, ..] && !NumbersRows(patches.Table, own))
        {
            log.Refuse(
                other.File,
                $"column {column}",
                $"The ids of {patches.File} number its rows, and its own column {column} holds other values.",
                "Name a column that differs in every row as the id of both: "
                    + $"{patches.Table.Choosing(Columns.PatchId, "HEADING")}. {confirm}"
            );
        }
        else
        {
            log.Warn($"{other.File}: the column {column} was taken to number the rows of {patches.File}. {confirm}");
        }
    }

    private static bool AreNumbered(Records patches, Table other) =>
        other.File != patches.File
        && (patches[patches.IdColumn] is not { } id || patches.IdColumn.Ranks[^1].Contains(id.Heading.Stem));

    private static bool IsOwnHeading(Records patches, Heading heading) =>
        patches[patches.IdColumn]?.Heading.Stem == heading.Stem;

    private static bool NumbersRows(Table table, int cell) =>
        new TableSample(table).Rows.Index().All(row => IdIndex.Loosely(row.Item[cell]) == $"0{row.Index + 1}");
}
