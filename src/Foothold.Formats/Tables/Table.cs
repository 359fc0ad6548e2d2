using System.Runtime.CompilerServices;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <summary>An open table: its headings, and a cursor over its rows of data.</summary>
internal sealed class Table : IDisposable
{
    private const int MostFooters = 20;
    private readonly ReadLog log;
    private readonly TableLayout layout;
    private readonly SeenTable seen;
    private readonly List<RowFilter> filters;
    private readonly Dictionary<int, Column> found = [];
    private readonly string[] headingRow;
    private readonly bool hasRowNames;
    private int footers;

    /// <summary>Takes over <paramref name="rows"/>, which stand on the row of headings.</summary>
    private Table(TableSpec spec, TableLayout layout, RowSource rows, ReadLog log)
    {
        Spec = spec;
        this.layout = layout;
        Rows = rows;
        this.log = log;
        headingRow = layout.UnheadedColumns is { } count
            ? [.. Enumerable.Range(1, count).Select(place => $"column {place}")]
            : layout.JoinedHeadings ?? rows.Cells();
        hasRowNames = layout.HasRowNames;
        HeadingRow = rows.Row;
        Headings = [.. (hasRowNames ? headingRow.Prepend("") : headingRow).Select(Heading.Of)];
        seen = new SeenTable(spec.Key, spec.Path, [.. Headings.Select(heading => heading.Text)], HasShapes);
        log.Tables.Add(seen);
        Marks = new DecimalMarks(spec, layout.Separator);
        filters = [.. spec.Where.Select(filter => new RowFilter(this, Named(filter.Key), filter.Value))];
    }

    public TableSpec Spec { get; }

    public string File => layout.File;

    public bool HasShapes => layout.HasShapes;

    /// <summary>Without them, the columns go by "column 1", "column 2" and so on.</summary>
    public bool HasHeadings => layout.UnheadedColumns is null;

    /// <summary>The coordinate system that the file itself declares, as a code or WKT.</summary>
    public string? Crs => layout.Crs;

    public int HeadingRow { get; }

    public Heading[] Headings { get; }

    public DecimalMarks Marks { get; }

    public RowSource Rows { get; }

    /// <summary>Opens it, standing on its row of headings.</summary>
    public static Table Open(TableSpec spec, TableLayout layout, ReadLog log)
    {
        var rows = layout.Open();
        try
        {
            for (var row = 0; row < layout.TitleRows + (layout.UnheadedColumns is null ? 1 : 0); row++)
            {
                rows.Read();
            }

            return new Table(spec, layout, rows, log);
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    /// <summary>A second cursor from the top, which reports nothing. This one may be closed by now.</summary>
    public Table Again() => Open(Spec, layout, new ReadLog());

    public static bool IsTotal(string label) =>
        Heading.Squeeze(label) is "total" or "totals" or "sum" or "grandtotal" or "summe" or "gesamt";

    public string Place(int cell) => $"row {Rows.Row}, column {Phrases.Safe(Headings[cell].Text)}";

    /// <summary>Finds a column among those not yet taken. -1 if there is none.</summary>
    public int Find(Column column)
    {
        if (Spec.Columns.TryGetValue(column.Name, out var named))
        {
            return named is null ? -1 : Take(Named(named), column);
        }

        foreach (var rank in column.Ranks)
        {
            var matches = Free(rank);
            if (matches.Count > 1)
            {
                log.Refuse(
                    File,
                    HeadingPlace,
                    $"More than one column could be {column.Name}: "
                        + $"{Phrases.Some([.. matches.Select(i => Headings[i].Text)])}.",
                    $"Rename one, or choose: {Choosing(column, Headings[matches[0]].Text)}."
                );
            }

            if (matches.Count > 0)
            {
                return Take(matches[0], column);
            }
        }

        return -1;
    }

    /// <summary>The columns that nothing has taken, and that the scenario does not name.</summary>
    public List<int> Free() => [.. Enumerable.Range(0, Headings.Length).Where(IsFree)];

    /// <summary>Those of them that have one of these stems.</summary>
    public List<int> Free(string[] stems) =>
        [.. Enumerable.Range(0, Headings.Length).Where(cell => stems.Contains(Headings[cell].Stem) && IsFree(cell))];

    public InputProblem Lacks(Column column, string? alternative = null) =>
        new(
            File,
            HeadingPlace,
            $"There is no column {column.Name}; the columns are {HeadingList}.",
            "Add it, or say which it is: "
                + $"{Choosing(column, "HEADING")}.{(alternative is null ? "" : " " + alternative)}"
        );

    /// <summary>Finds columns that must be there.</summary>
    public int[] Require(params Column[] columns)
    {
        var cells = Array.ConvertAll(columns, Find);
        return cells.Contains(-1)
            ? throw new InputException([.. columns.Where((_, i) => cells[i] < 0).Select(column => Lacks(column))])
            : cells;
    }

    /// <summary>Records that a cell holds a column.</summary>
    public int Take(int cell, Column column)
    {
        if (found.TryAdd(cell, column))
        {
            seen.Columns.TryAdd(column.Name, Headings[cell].Text);
        }

        return cell;
    }

    public string Choosing(Column column, string heading) =>
        Spec.With($"\"columns\": {{\"{column.Name}\": {Phrases.Quote(heading)}}}");

    /// <summary>Tells the log the format, and which columns were taken for what.</summary>
    public void Describe(string contents)
    {
        log.Understood.Add($"{File}: {layout.Description}{(HasHeadings ? "" : " and no headings")}, {contents}");
        if (Rows.CommentedRows > 0)
        {
            log.Warn(
                $"{File}: {Phrases.Count(Rows.CommentedRows, "row")} starting with # left out, as comments are. "
                    + "To read such a row, put its first cell in quotation marks."
            );
        }

        if (found.Count > 0)
        {
            log.Understood.Add(
                "  columns: "
                    + string.Join(
                        ", ",
                        found
                            .OrderBy(f => f.Key)
                            .Where(f => Headings[f.Key].Text.Length > 0 || f.Key == 0)
                            .Select(f =>
                                Headings[f.Key].Text == f.Value.Name
                                    ? f.Value.Name
                                    : $"{f.Value.Name} = {Phrases.Quote(Headings[f.Key].Text)}"
                            )
                    )
            );
            if (
                Headings
                    .Where((heading, i) => !found.ContainsKey(i) && heading.Text.Length > 0)
                    .Select(heading => heading.Text)
                    .ToList()
                is [_, ..] unused
            )
            {
                log.Understood.Add($"  not used: {Phrases.Some(unused, 12)}");
            }
        }
    }

    /// <summary>
    /// Moves to the next row of data, past empty rows, remarks, repeated headings and rows that are filtered out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        while (Rows.Read())
        {
            var width = Rows.Count;
            while (width > 0 && Rows[width - 1].IsEmpty)
            {
                width--;
            }

            if (!HasShapes && (width == 0 || (width == 1 && IsRemark()) || RepeatsHeadings()))
            {
                continue;
            }

            if (width > Headings.Length)
            {
                RefuseWidth(width);
            }
            else if (filters.Count == 0 || PassesFilters())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the current row for the units of the headings above it, if it holds no number.</summary>
    public bool TakeUnitsRow()
    {
        var cells = Rows.Cells();
        if (Array.Exists(cells, cell => NumberText.Of(cell).IsNumber))
        {
            return false;
        }

        foreach (
            var (i, unit) in cells
                .Take(Headings.Length)
                .Select(Heading.Squeeze)
                .Index()
                .Where(cell => cell.Item.Length > 0)
        )
        {
            Headings[i] = Headings[i] with { Unit = unit };
        }

        log.Notes.Add($"{File}, row {Rows.Row} was taken for the units of the columns.");
        return true;
    }

    public void NoteFooter() =>
        log.Notes.Add(
            ++footers <= MostFooters
                ? $"{File}, row {Rows.Row} was taken for a total or a remark, and not read."
                : throw new InputException(
                    File,
                    $"row {Rows.Row}",
                    $"More than {MostFooters} rows are totals or remarks.",
                    "Delete them."
                )
        );

    public void Dispose() => Rows.Dispose();

    private string? HeadingPlace => HeadingRow > 0 ? $"row {HeadingRow}" : null;

    private string HeadingList =>
        Phrases.Some(
            [.. Headings.Select(heading => heading.Text).Where(text => text.Length > 0).DefaultIfEmpty("unnamed")],
            20
        );

    private bool IsFree(int cell) =>
        !found.ContainsKey(cell)
        && !Spec.Columns.Values.Contains(Headings[cell].Text, StringComparer.OrdinalIgnoreCase);

    private bool PassesFilters() => filters.TrueForAll(filter => filter.Passes(Rows[filter.Cell].ToString()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool RepeatsHeadings() =>
        Rows.Count == headingRow.Length
        && Rows[0].SequenceEqual(headingRow[0])
        && !hasRowNames
        && Rows.Cells().AsSpan().SequenceEqual(headingRow);

    // A table that was copied from Markdown ends with a fence.
    private bool IsRemark() => Headings.Length > 1 && Rows[0] is ['#', not (>= '0' and <= '9'), ..] or "```";

    private void RefuseWidth(int width) =>
        log.Refuse(
            File,
            $"row {Rows.Row}",
            $"The row has {width} cells, and there are {Headings.Length} headings.",
            "Give every column a heading, and put quotation marks around any number or text that holds the separator."
        );

    /// <summary>The cell of a heading that the scenario gives.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public int Named(string heading)
    {
        var cell = Array.FindIndex(Headings, h => NormalForm.Of(h.Text) == NormalForm.Of(heading));
        cell = cell >= 0 ? cell : Array.FindIndex(Headings, h => Heading.Squeeze(h.Text) == Heading.Squeeze(heading));
        return cell >= 0
            ? cell
            : throw new InputException(
                File,
                HeadingPlace,
                $"There is no column {Phrases.Quote(heading)}."
                    + Phrases.Suggestion(heading, Headings.Select(h => h.Text)),
                $"In the scenario, name one of these: {HeadingList}."
            );
    }
}
