using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>
/// Reads a table's rows into records, past a row of units and any totals or remarks at the foot. Runs once.
/// </summary>
internal sealed class RowParser(Table table, FoundColumns found, ReadLog log)
{
    private readonly List<SpareColumn> spare = table.Spec.Key == "occupied" ? SpareColumn.Of(table) : [];
    private readonly List<int> rows = [];
    private readonly List<string> ids = [];
    private readonly List<Geometry?> shapes = [];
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

        var records = new Records(table, found.Id, rows, ids, shapes) { Spare = spare };
        foreach (var ((column, at), values) in found.Present.Zip(cells))
        {
            var field = new Field(records.FileOf(column), column, table.Headings[at], [.. values], table.Marks);
            ObserveDecimalMarks(field);
            records = records.With(field);
        }

        table.Describe(Phrases.Count(records.Count, "row"));
        foreach (var (at, rival) in found.RivalIdCells.Zip(rivalIds))
        {
            IdChecks.CheckRival(records, table.Headings[at].Text, rival, log);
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

        spare.ForEach(column => column.Observe(source));
        rows.Add(source.Row);
        ids.Add(found.IdCell < 0 ? $"{rows.Count}" : cells[0][^1].Text);
        shapes.Add(source.Shape);
        vertices += source.Shape?.NumPoints ?? 0;
        CheckSize();
    }

    private void CheckSize()
    {
        if (rows.Count > Limits.Rows)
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

    private static void ObserveDecimalMarks(Field field)
    {
        if (field.Column.Measure is not null)
        {
            Array.ForEach(field.Cells, cell =>
                field.Marks.Observe(field.Column, NumberText.Of(cell.Text, cell.IsNumber))
            );
        }
    }
}
