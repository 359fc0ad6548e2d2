using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>
/// Reads a table's rows into records, past a row of units and any totals or remarks at the foot. Runs once.
/// </summary>
internal sealed class RowParser(Table table, FoundColumns found, ReadLog log)
{
    private readonly Records records = new(table, found.Id)
    {
        Spare = table.Spec.Key == "occupied" ? SpareColumn.Of(table) : [],
    };
    private readonly List<Cell>[] cells = Array.ConvertAll(found.Present, _ => new List<Cell>());
    private readonly List<string>[] rivalIds = Array.ConvertAll(found.RivalIdCells, _ => new List<string>());
    private long vertices;

    public Records Parse()
    {
        var data = new Margins(table, found.IdCell);
        while (data.Read())
        {
            TakeRow();
        }

        foreach (var ((column, at), values) in found.Present.Zip(cells))
        {
            Keep(new Field(records.FileOf(column), column, table.Headings[at], [.. values], table.Marks));
        }

        table.Describe(Phrases.Count(records.Count, "row"));
        foreach (var (at, ids) in found.RivalIdCells.Zip(rivalIds))
        {
            IdChecks.CheckRival(records, table.Headings[at].Text, ids, log);
        }

        return records.Count == 0 && table.Spec.Where.Count > 0
            ? throw new InputException(
                table.File,
                null,
                "No row passes the scenario's \"where\".",
                "Check its values against the table."
            )
            : records;
    }

    private void TakeRow()
    {
        var source = table.Rows;
        for (var i = 0; i < cells.Length; i++)
        {
            var at = found.Present[i].Cell;
            if (source[at].Length > Limits.CellCharacters)
            {
                throw new InputException(
                    table.File,
                    table.Place(at),
                    $"The cell is past the limit of {Phrases.Count(Limits.CellCharacters, "character")}.",
                    "Shorten it."
                );
            }

            cells[i].Add(new Cell(source[at].ToString(), source.Row, source.IsNumber(at)));
        }

        for (var i = 0; i < rivalIds.Length; i++)
        {
            rivalIds[i].Add(Phrases.Safe(source[found.RivalIdCells[i]].ToString()));
        }

        records.Spare.ForEach(column => column.Observe(source));
        records.Rows.Add(source.Row);
        records.Ids.Add(found.IdCell < 0 ? $"{records.Count}" : cells[0][^1].Text);
        records.Shapes.Add(source.Shape);
        vertices += source.Shape?.NumPoints ?? 0;
        CheckSize();
    }

    private void CheckSize()
    {
        if (records.Count > Limits.Rows)
        {
            throw Limits.Exceeded(
                table.File,
                Phrases.Count(Limits.Rows, "row"),
                "Plan a smaller region, merge small patches, or keep fewer rows with \"where\"."
            );
        }

        if (vertices > Limits.Vertices)
        {
            throw Limits.Exceeded(
                table.File,
                Phrases.Count(Limits.Vertices, "corner point"),
                "Simplify the shapes in a GIS."
            );
        }
    }

    private void Keep(Field field)
    {
        records.Fields[field.Column] = field;
        if (field.Column.Measure is not null)
        {
            Array.ForEach(field.Cells, cell =>
                field.Marks.Observe(field.Column, NumberText.Of(cell.Text, cell.IsNumber))
            );
        }
    }
}
