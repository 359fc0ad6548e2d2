using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>A table of things with ids, in memory: the columns that were asked for, with joins and defaults filled in.</summary>
internal sealed class Records
{
    private readonly Dictionary<Column, Field> fields = [];
    private readonly ReadLog log;
    private readonly Column id;

    private Records(Table table, Column id, ReadLog log) => (Table, this.id, this.log) = (table, id, log);

    /// <summary>Closed by now, but it still knows its headings.</summary>
    public Table Table { get; }

    public string File => Table.File;

    public int Count => Rows.Count;

    public List<int> Rows { get; } = [];

    public List<string> Ids { get; } = [];

    public List<Geometry?> Shapes { get; } = [];

    public Field? this[Column column] => fields.GetValueOrDefault(column);

    /// <param name="columns">The id, which must be there, and then the others in the order in which they may claim headings.</param>
    public static Records Read(TableOpener opener, TableSpec spec, IReadOnlyList<Column> columns, ReadLog log)
    {
        using var table = opener.Open(spec, columns);
        var records = new Records(table, columns[0], log);
        records.Load(columns);
        foreach (var join in spec.Joins)
        {
            records.Join(Read(opener, join, columns, log));
        }

        foreach (var column in columns)
        {
            if (spec.Defaults.TryGetValue(column.Name, out var value))
            {
                records.Fill(column, new Cell(value, 0, IsNumber: true));
            }
        }

        return records;
    }

    /// <summary>Refuses rows whose id is missing or was used above.</summary>
    public void CheckIds()
    {
        var rows = new Dictionary<string, int>();
        for (var i = 0; i < Count; i++)
        {
            if (Ids[i].Length == 0)
            {
                log.Refuse(File, $"row {Rows[i]}", "The row has no id.", "Give it one, or delete the row.");
            }
            else if (!rows.TryAdd(Ids[i], Rows[i]))
            {
                log.Refuse(File, $"row {Rows[i]}", $"The id {Phrases.Quote(Ids[i])} is repeated from row {rows[Ids[i]]}.",
                    "Give each row an id of its own, or keep one row for each id with \"where\".");
            }
        }
    }

    private void Load(IReadOnlyList<Column> columns)
    {
        var numbered = Table.Spec.Columns.GetValueOrDefault(id.Name) == TableSpec.RowNumbers;
        var idCell = numbered ? -1 : Table.Find(id);
        if (!numbered && idCell < 0)
        {
            throw new InputException([Table.Lacks(id, $"\"{TableSpec.RowNumbers}\" as the heading numbers the rows from 1.")]);
        }

        // The last rank holds the row numbers that GIS programs add, which are nobody's id while there is another.
        var rivals = (Table.Spec.Columns.ContainsKey(id.Name) ? [] : Table.Free([.. id.Ranks.SkipLast(1).SelectMany(rank => rank)]))
            .Take(3).ToDictionary(at => at, _ => new List<string>());
        var present = columns.Select(column => (Column: column, At: column == id ? idCell : Table.Find(column), Cells: new List<Cell>()))
            .Where(c => c.At >= 0).ToList();
        var (source, vertices) = (Table.Rows, 0L);
        while (Table.Read())
        {
            if (!Table.HasShapes && Count > 0 && IsFooter(Math.Max(0, idCell)))
            {
                Table.NoteFooter();
                continue;
            }

            if (!Table.HasShapes && source.Row == Table.HeadingRow + 1 && idCell >= 0 && source[idCell].IsEmpty && Table.TakeUnitsRow())
            {
                continue;
            }

            foreach (var (_, at, cells) in present)
            {
                cells.Add(source[at].Length <= Limits.CellCharacters
                    ? new Cell(source[at].ToString(), source.Row, source.IsNumber(at))
                    : throw new InputException(File, Table.Place(at), $"The cell is past the limit of {Phrases.Count(Limits.CellCharacters, "character")}.", "Shorten it."));
            }

            foreach (var (at, ids) in rivals)
            {
                ids.Add(Phrases.Safe(source[at].ToString()));
            }

            Rows.Add(source.Row);
            Ids.Add(numbered ? $"{Count}" : present[0].Cells[^1].Text);
            Shapes.Add(source.Shape);
            CheckSize(vertices += source.Shape?.NumPoints ?? 0);
        }

        present.ForEach(c => Keep(new Field(File, c.Column, Table.Headings[c.At], [.. c.Cells], Table.Marks)));
        Table.Describe(Phrases.Count(Count, "row"));
        foreach (var (at, ids) in rivals)
        {
            CheckRival(Table.Headings[at].Text, ids);
        }

        if (Count == 0 && Table.Spec.Where.Count > 0)
        {
            throw new InputException(File, null, "No row passes the scenario's \"where\".", "Check its values against the table.");
        }
    }

    /// <summary>A row of totals, or a sentence by itself after an empty row.</summary>
    private bool IsFooter(int idCell)
    {
        var source = Table.Rows;
        var label = source[idCell].ToString();
        return Table.IsTotal(label) || (label.Length == 0 && Table.IsTotal(source[0].ToString()))
            || (source.Row > Rows[^1] + 1 && Table.Spec.Where.Count == 0 && Table.Headings.Length > 1 && source[0].Count(' ') > 1
                && source.Cells().Count(cell => cell.Length > 0) == 1);
    }

    private void CheckSize(long vertices)
    {
        if (Count > Limits.Rows)
        {
            throw Limits.Exceeded(File, Phrases.Count(Limits.Rows, "row"), "Plan a smaller region, merge small patches, or keep fewer rows with \"where\".");
        }

        if (vertices > Limits.Vertices)
        {
            throw Limits.Exceeded(File, Phrases.Count(Limits.Vertices, "corner point"), "Simplify the shapes in a GIS.");
        }
    }

    private void Keep(Field field)
    {
        fields[field.Column] = field;
        if (field.Column.Measure is not null)
        {
            Array.ForEach(field.Cells, cell => field.Marks.Observe(field.Column, NumberText.Of(cell.Text, cell.IsNumber)));
        }
    }

    // Two numberings of the same rows: other tables would fit either, so the wrong one would never show.
    private void CheckRival(string heading, List<string> ids)
    {
        if (!ids.SequenceEqual(Ids.Select(Phrases.Safe)) && ids.Distinct().Count() == Count && ids.Intersect(Ids).Count() * 2 > Count)
        {
            log.Refuse(File, null, $"The columns {Phrases.Safe(fields[id].Heading.Text)} and {Phrases.Safe(heading)} both look like the id, and they number the rows differently.",
                $"Choose the one that your other tables use: {Table.Choosing(id, heading)}.");
        }
    }

    /// <summary>Takes the other table's columns by id, in place of any of the same name.</summary>
    private void Join(Records other)
    {
        other.CheckIds();
        var index = new IdIndex(other.Ids);
        var matches = Ids.ConvertAll(key => index.Find(key));
        var taken = other.fields.Values.Where(field => field.Column != id).ToList();
        if (taken.Count == 0 || matches.TrueForAll(match => match == IdIndex.Unknown))
        {
            log.Refuse(other.File, null, taken.Count == 0 ? "The joined table has no column that is of use." : $"None of its ids is in {File}.",
                "Name its id and its other columns with \"columns\".");
        }
        else if (other.Ids.Where(Unmatched(matches)).ToList() is [_, ..] unused)
        {
            log.Notes.Add($"{other.File}: {Phrases.Count(unused.Count, "row")} matched no id in {File} ({Phrases.Some(unused)}).");
        }

        foreach (var field in taken)
        {
            fields[field.Column] = field with { Cells = [.. matches.Select(match => match == IdIndex.Unknown ? new Cell("", 0) : field.Cells[match])] };
        }
    }

    private static Func<string, int, bool> Unmatched(List<int> matches)
    {
        var matched = matches.ToHashSet();
        return (_, row) => !matched.Contains(row);
    }

    private void Fill(Column column, Cell value)
    {
        var field = this[column] ?? new Field(File, column, Heading.Of(column.Name), [.. Ids.Select(_ => new Cell("", 0))], Table.Marks);
        log.Notes.Add($"{File}: the default {column.Name}, {Phrases.Safe(value.Text)}, stands in {Phrases.Count(field.Cells.Count(cell => NumberText.IsMissing(cell.Text)), "row")}.");
        fields[column] = field with { Cells = Array.ConvertAll(field.Cells, cell => NumberText.IsMissing(cell.Text) ? value : cell) };
    }
}
