using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Reads directed links from an edge list or a square matrix.</summary>
internal sealed class LinksReader(Table table, LinksSettings settings, PatchIds patches, ReadLog log)
{
    private const string MatrixCure =
        "A matrix has the same patch ids across its first row and down its first column; a list has the headings from, to and probability.";
    private const int MostDoubtful = 100_000;
    private readonly Column values = settings.RateScale is null ? Columns.Probability : Columns.Rate;
    private readonly List<LinkChance> links = [];

    // These wait for the rest of the table to show its decimal mark, for as long as memory allows.
    private readonly List<(Pair Pair, NumberText Number, string Text)> doubtful = [];

    public static List<LinkChance> Read(
        TableOpener opener,
        LinksSettings settings,
        PatchIds patches,
        IncompleteRows incomplete,
        ReadLog log
    )
    {
        bool IsList(string[] row) => Column.Recognised([Columns.From, Columns.To], settings.Table, row) == 2;
        using var table = opener.Open(settings.Table, row =>
            IsList(row) ? 3 : Math.Min(2, row.Count(cell => patches.Knows(cell)))
        );
        var reader = new LinksReader(table, settings, patches, log);
        var isList = IsList([.. table.Headings.Select(heading => heading.Text)]) || settings.Table.Columns.Count > 0;
        if (isList)
        {
            reader.ReadList(incomplete);
        }
        else
        {
            reader.ReadMatrix();
        }

        reader.SettleDoubtful();
        var shape = isList ? "a list" : $"a matrix with sources in {(settings.SourcesInColumns ? "columns" : "rows")}";
        table.Describe(
            $"{shape}, {Phrases.Count(reader.links.Count, "link")} as {(settings.RateScale is { } scale ? $"rates times {Phrases.Amount(scale)}" : "probabilities")}"
        );
        return reader.links;
    }

    private void ReadList(IncompleteRows incomplete)
    {
        var cells = table.Require(Columns.From, Columns.To, values);
        var seen = new HashSet<(int, int)>();
        var blanks = new List<int>();
        while (NextRow())
        {
            var (from, to) = (patches.In(table, cells[0], log), patches.In(table, cells[1], log));
            if (from != PatchIds.None && to != PatchIds.None && !seen.Add((from, to)))
            {
                log.Refuse(
                    table.File,
                    $"row {table.Rows.Row}",
                    $"The link from {Phrases.Quote(table.Rows[cells[0]])} to {Phrases.Quote(table.Rows[cells[1]])} is repeated.",
                    "Give each direction once."
                );
            }

            CheckSize(seen.Count + blanks.Count);
            if (!Take(from, to, cells[2]))
            {
                blanks.Add(table.Rows.Row);
            }
        }

        incomplete.Report(table.File, blanks, "no probability", "Fill them in");
    }

    private void ReadMatrix()
    {
        var labels = table
            .Headings.Select(heading => heading.Text)
            .Reverse()
            .SkipWhile(label => label.Length == 0)
            .Reverse()
            .Skip(1)
            .ToList();
        var across = labels.ConvertAll(label => patches.RowOf(label));
        if (labels.Count == 0 || across.Contains(IdIndex.Unknown) || across.Distinct().Count() < across.Count)
        {
            var unknown = labels.Where((_, i) => across[i] == IdIndex.Unknown).ToList();
            throw new InputException(
                table.File,
                $"row {table.HeadingRow}",
                unknown.Count > 0
                    ? $"These headings are not patches: {Phrases.Some(unknown)}."
                    : "The headings are not distinct patches.",
                MatrixCure
            );
        }

        var waiting = across.ToHashSet();
        var blanks = 0;
        while (NextRow())
        {
            var row = patches.RowOf(table.Rows[0]);
            if (!waiting.Remove(row))
            {
                log.Refuse(
                    table.File,
                    $"row {table.Rows.Row}",
                    $"{Phrases.Quote(table.Rows[0])} is repeated, or is not among the headings.",
                    MatrixCure
                );
                continue;
            }

            for (var i = 0; i < across.Count; i++)
            {
                var (from, to) = settings.SourcesInColumns ? (across[i], row) : (row, across[i]);
                blanks += Take(patches.At(from), patches.At(to), i + 1) || from == to ? 0 : 1;
            }
        }

        if (waiting.Count > 0)
        {
            log.Refuse(
                table.File,
                null,
                $"The matrix is not square: it has no row for {Phrases.Some([.. labels.Where((_, i) => waiting.Contains(across[i]))])}.",
                MatrixCure
            );
        }

        if (blanks > 0)
        {
            log.Notes.Add(
                $"{table.File}: a cell with no value counts as no link ({Phrases.Count(blanks, "cell")}). Links are not mirrored."
            );
        }
    }

    private bool NextRow()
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

    /// <summary>False if the cell has no value.</summary>
    private bool Take(int from, int to, int cell)
    {
        var text = table.Rows[cell];
        if (NumberText.IsMissing(text))
        {
            return false;
        }

        var pair = new Pair(from, to, table.Rows.Row, cell);
        var number = NumberText.Of(text, table.Rows.IsNumber(cell));
        table.Marks.Observe(values, number);
        if (number.IsAmbiguous)
        {
            doubtful.Add((pair, number, text.ToString()));
        }
        else
        {
            Add(pair, number, text);
        }

        if (doubtful.Count == MostDoubtful)
        {
            SettleDoubtful();
        }

        CheckSize(links.Count + doubtful.Count);
        return true;
    }

    private void SettleDoubtful()
    {
        doubtful.ForEach(cell => Add(cell.Pair, cell.Number, cell.Text));
        doubtful.Clear();
    }

    private void Add(Pair pair, NumberText number, ReadOnlySpan<char> text)
    {
        if (table.Marks.Value(values, number, text, out var value) is var (cause, cure))
        {
            log.Refuse(
                table.File,
                $"row {pair.Row}, column {Phrases.Safe(table.Headings[pair.Cell].Text)}",
                cause,
                cure
            );
        }
        else if (value > 0 && pair.From != PatchIds.None && pair.To != PatchIds.None)
        {
            links.Add(
                new LinkChance(
                    pair.From,
                    pair.To,
                    settings.RateScale is { } scale ? 1 - Math.Exp(-scale * value) : value
                )
            );
        }
    }

    private void CheckSize(int count)
    {
        if (count > Limits.Links)
        {
            throw Limits.Exceeded(table.File, Phrases.Count(Limits.Links, "link"), "Leave out the least likely.");
        }
    }

    private readonly record struct Pair(int From, int To, int Row, int Cell);
}
