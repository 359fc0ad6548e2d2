using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>
/// Gives records the columns that come from elsewhere: from other tables, and from the scenario's defaults.
/// </summary>
internal static class Joins
{
    private static readonly Cell Blank = new("", 0);

    /// <summary>Takes the other table's columns by id, in place of any of the same name.</summary>
    public static Records Add(Records records, Records other, ReadLog log)
    {
        IdChecks.CheckUnique(other, log);
        if (other[other.IdColumn] is { } named)
        {
            RowNumberIds.Check(records, other.Table, named.Heading, log);
        }

        var index = new IdIndex(other.Ids);
        var matches = records.Ids.Select(id => index.Find(id)).ToList();
        var matched = matches.ToHashSet();
        var taken = other.Fields.Values.Where(field => field.Column != records.IdColumn).ToList();
        if (taken.Count == 0 || matches.TrueForAll(match => match == IdIndex.Unknown))
        {
            var cause =
                taken.Count == 0
                    ? "The joined table has no column that is of use."
                    : $"None of its ids is in {records.File}.";
            log.Refuse(other.File, null, cause, "Name its id and its other columns with \"columns\".");
        }
        else if (other.Ids.Where((_, row) => !matched.Contains(row)).ToList() is [_, ..] unused)
        {
            log.Notes.Add(
                $"{other.File}: {Phrases.Count(unused.Count, "row")} matched no "
                    + $"id in {records.File} ({Phrases.Some(unused)})."
            );
        }

        foreach (var field in taken)
        {
            Cell[] cells = [.. matches.Select(match => match == IdIndex.Unknown ? Blank : field.Cells[match])];
            records = records.With(field with { Cells = cells });
        }

        return records;
    }

    public static Records FillDefaults(Records records, IReadOnlyList<Column> columns, ReadLog log)
    {
        foreach (var column in columns)
        {
            if (records.Table.Spec.Defaults.TryGetValue(column.Name, out var value))
            {
                records = records.With(Filled(records, column, new Cell(value, 0, IsNumber: true), log));
            }
        }

        return records;
    }

    private static Field Filled(Records records, Column column, Cell value, ReadLog log)
    {
        var field = records[column]
            ?? new Field(
                records.File,
                column,
                Heading.Of(column.Name),
                [.. records.Ids.Select(_ => Blank)],
                records.Table.Marks
            );
        var missing = field.Cells.Count(cell => NumberText.IsMissing(cell.Text));
        log.Notes.Add(
            $"{records.File}: the default {column.Name}, {Phrases.Safe(value.Text)}, "
                + $"stands in {Phrases.Count(missing, "row")}."
        );
        return field with
        {
            Cells = Array.ConvertAll(field.Cells, cell => NumberText.IsMissing(cell.Text) ? value : cell),
        };
    }
}
