using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Pairs;

/// <summary>Reads a list of pairs or a square matrix, with or without headings and labels.</summary>
/// <param name="values">The column of a list's values.</param>
internal sealed class PairReader(
    PairTableSettings settings,
    Column values,
    PatchIds patches,
    IncompleteRows incomplete,
    ReadLog log
)
{
    private const string MatrixCure =
        "A matrix has the same patch ids across its first row and down its first column, or no labels and a row and "
        + "a column for each patch in order; a list has the headings from, to and ";

    private readonly TableSpec spec = settings.Table;

    // The first rows, for telling what kind of table this is.
    private readonly List<string[]> top = [];

    private string Cure => $"{MatrixCure}{values.Name}.";

    public PairTable Read(TableOpener opener)
    {
        var layout = opener.LayoutOf(spec, row =>
            NamesEnds(row) ? 3 : Math.Min(2, row.Count(cell => patches.Knows(cell)))
        );
        layout = WithOrWithoutHeadings(layout);
        using var table = opener.Open(spec, layout);
        var taken = new PairValues(table, values, keepsZeros: values == Columns.Distance, log);
        var isList = table.HasHeadings
            ? NamesEnds([.. table.Headings.Select(heading => heading.Text)]) || spec.Columns.Count > 0
            : !IsBareMatrix(top);
        var read = isList ? ReadList(table, taken) : ReadMatrix(table, taken);
        var shape = isList ? "a list" : $"a matrix with sources in {(settings.SourcesInColumns ? "columns" : "rows")}";
        table.Describe($"{shape}, {Phrases.Count(read.Pairs.Count, "pair")} with a {values.Name}");
        return read;
    }

    private static bool IsValue(string cell) =>
        NumberText.Of(cell).IsNumber || NumberText.IsMissing(cell) || cell is "Inf" or "inf";

    private bool NamesEnds(string[] row) => Column.Recognised([Columns.From, Columns.To], spec, row) == 2;

    // Values can look like ids, so the search for headings is not to be trusted where the first row is data.
    private TableLayout WithOrWithoutHeadings(TableLayout layout)
    {
        var titles = 0;
        using (var rows = layout.Open())
        {
            while (top.Count < 5 && rows.Read())
            {
                var cells = rows.Cells();
                if (top.Count == 0 && (cells.All(string.IsNullOrEmpty) || cells[0].StartsWith('#')))
                {
                    titles++;
                }
                else if (cells.Any(cell => cell.Length > 0))
                {
                    top.Add(cells);
                }
            }
        }

        // R calls the columns V1, V2 and so on, and may number the rows.
        if (top is [[.., var last] names, ..] && last == $"V{patches.Count}" && !patches.Knows(last))
        {
            return layout with
            {
                TitleRows = titles,
                UnheadedColumns = null,
                HasRowNames = top[^1].Length > names.Length,
            };
        }

        var isBareList =
            top is [[var from, var to, var value], ..]
            && patches.Knows(from)
            && patches.Knows(to)
            && NumberText.Of(value).IsNumber
            && !HasLabelsOnly(top[0]);
        return isBareList || IsBareMatrix(top)
            ? layout with
            {
                TitleRows = titles,
                UnheadedColumns = top[0].Length,
                HasRowNames = false,
            }
            : layout with
            {
                UnheadedColumns = null,
            };
    }

    // Three patches across the top, over three rows of values.
    private bool HasLabelsOnly(string[] first) =>
        patches.Count == 3
        && top.Count == 4
        && first.Select(cell => patches.RowOf(cell)).Order().SequenceEqual([0, 1, 2])
        && !patches.Knows(top[1][0]);

    // A first row that begins with two ids holds labels, or is a list's.
    private bool IsBareMatrix(List<string[]> rows) =>
        rows is [[{ Length: > 0 } corner, var second, ..] first, ..]
        && first.Length == patches.Count
        && first.All(IsValue)
        && !(patches.Knows(corner) && patches.Knows(second))
        && !HasLabelsAfterZero();

    // Circuitscape's matrix has a 0 in its corner, so with one patch left out it is as wide as one with no labels.
    private bool MayHaveLabelsAfterZero() =>
        top is [[var corner, .. var labels], _, _, ..]
        && NumberText.Of(corner).Smaller == 0
        && labels.All(label => patches.Knows(label))
        && labels.Distinct().Count() == labels.Length
        && top.Skip(1).Select(row => row[0]).SequenceEqual(labels.Take(top.Count - 1));

    // Distances from a first patch would make a triangle with each distance between two others. Labels need not.
    private bool HasLabelsAfterZero()
    {
        const double Rounding = 0.05;
        if (!MayHaveLabelsAfterZero())
        {
            return false;
        }

        var numbers = top.ConvertAll(row => Array.ConvertAll(row, cell => NumberText.Of(cell).Smaller));
        return numbers
            .Skip(1)
            .Any(row => row.Zip(numbers[0]).Skip(1).Any(cell => !IsTriangle(row[0], cell.Second, cell.First)));

        static bool IsTriangle(double one, double other, double between) =>
            one == other || 2 * Math.Max(between, Math.Max(one, other)) <= (1 + Rounding) * (one + other + between);
    }

    private PairTable ReadList(Table table, PairValues taken)
    {
        var cells = table.HasHeadings ? table.Require(Columns.From, Columns.To, values) : [0, 1, 2];
        var seen = new HashSet<(int, int)>();
        var blanks = new List<int>();
        while (NextRow(table))
        {
            var (from, to) = (patches.In(table, cells[0], log), patches.In(table, cells[1], log));
            if (from != PatchIds.None && to != PatchIds.None && !seen.Add((from, to)))
            {
                log.Refuse(
                    table.File,
                    $"row {table.Rows.Row}",
                    $"The link from {Phrases.Quote(table.Rows[cells[0]])} to "
                        + $"{Phrases.Quote(table.Rows[cells[1]])} is repeated.",
                    "Give each direction once."
                );
            }

            taken.CheckSize(seen.Count + blanks.Count);
            if (!taken.Take(from, to, cells[2]))
            {
                blanks.Add(table.Rows.Row);
            }
        }

        incomplete.Report(table.File, blanks, $"no {values.Name}", "Fill them in");
        return new PairTable(table.File, taken.Settle())
        {
            Heading = table.HasHeadings ? table.Headings[cells[2]] : null,
            IsDirected =
                table.HasHeadings && table.Headings[cells[0]].Stem != "id1" && table.Headings[cells[1]].Stem != "id2",
        };
    }

    private PairTable ReadMatrix(Table table, PairValues taken)
    {
        var (across, hasLabels, inOrder) = Labels(table);
        var waiting = across.ToHashSet();
        var blanks = 0;
        for (var place = 0; NextRow(table); place++)
        {
            var row =
                hasLabels && !inOrder
                    ? patches.RowOf(table.Rows[0])
                    : across.Skip(place).FirstOrDefault(IdIndex.Unknown);
            if (!waiting.Remove(row))
            {
                var cause = hasLabels
                    ? $"{Phrases.Quote(table.Rows[0])} is repeated, or is not among the headings."
                    : "The matrix has more rows than columns.";
                log.Refuse(table.File, $"row {table.Rows.Row}", cause, Cure);
                continue;
            }

            for (var i = 0; i < across.Count; i++)
            {
                var (from, to) = settings.SourcesInColumns ? (across[i], row) : (row, across[i]);
                blanks += taken.Take(patches.At(from), patches.At(to), hasLabels ? i + 1 : i) || from == to ? 0 : 1;
            }
        }

        if (waiting.Count > 0)
        {
            log.Refuse(
                table.File,
                null,
                "The matrix is not square: "
                    + $"it has no row for {Phrases.Some([.. across.Where(waiting.Contains).Select(patches.IdOf)])}.",
                Cure
            );
        }

        if (blanks > 0)
        {
            log.Notes.Add($"{table.File}: a cell with no value counts as no link ({Phrases.Count(blanks, "cell")}).");
        }

        NoteLabels(table.File, across, inOrder);

        var isHalfEmpty = blanks >= across.Count * (across.Count - 1L) / 2;
        return new PairTable(table.File, taken.Settle()) { IsMatrix = true, IsDirected = !isHalfEmpty };
    }

    private void NoteLabels(string file, List<int> across, bool inOrder)
    {
        var taken = $"{file} has no ids, so its rows and columns were taken in the order of the patches.";
        var absent = Enumerable.Range(0, patches.Count).Except(across).Select(patches.IdOf).ToList();
        if (inOrder && MayHaveLabelsAfterZero())
        {
            log.Warn($"{taken} If its first row and column are ids after all, empty the cell in its top left corner.");
        }
        else if (inOrder)
        {
            log.Notes.Add(taken);
        }
        else if (absent.Count > 0)
        {
            log.Notes.Add(
                $"{file} lacks {Phrases.Count(absent.Count, "patch")} ({Phrases.Some(absent)}), "
                    + "which nothing joins to the others."
            );
        }
    }

    /// <summary>
    /// The patches' rows by column, whether the first column labels the rows, and whether there are no ids.
    /// </summary>
    private (List<int> Across, bool HasLabels, bool InOrder) Labels(Table table)
    {
        var labels = table
            .Headings.Select(heading => heading.Text)
            .Reverse()
            .SkipWhile(label => label.Length == 0)
            .Reverse()
            .ToList();
        if (!table.HasHeadings || (labels is [.., var last] && last == $"V{patches.Count}" && !patches.Knows(last)))
        {
            return ([.. Enumerable.Range(0, patches.Count)], labels.Count > patches.Count, true);
        }

        var hasLabels =
            labels.Count != patches.Count || !labels.TrueForAll(label => patches.Knows(label)) || HasLabelsAfterZero();
        labels = [.. labels.Skip(hasLabels ? 1 : 0)];
        var across = labels.ConvertAll(label => patches.RowOf(label));
        if (labels.Count == 0 || across.Contains(IdIndex.Unknown) || across.Distinct().Count() < across.Count)
        {
            var unknown = labels.Where((_, i) => across[i] == IdIndex.Unknown).ToList();
            var cause =
                unknown.Count > 0
                    ? $"These headings are not patches: {Phrases.Some(unknown)}."
                    : "The headings are not distinct patches.";
            throw new InputException(table.File, $"row {table.HeadingRow}", cause, Cure);
        }

        return (across, hasLabels, false);
    }

    private bool NextRow(Table table)
    {
        while (table.Read())
        {
            if (patches.Knows(table.Rows[0]) || !Table.IsTotal(table.Rows[0].ToString()))
            {
                return true;
            }

            table.NoteFooter();
        }

        return false;
    }
}
