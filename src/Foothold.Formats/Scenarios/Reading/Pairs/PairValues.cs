using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Pairs;

/// <summary>Collects the numbers in the cells of a table of pairs.</summary>
/// <param name="keepsZeros">A distance of 0 is a way, where a chance of 0 is none.</param>
internal sealed class PairValues(Table table, Column column, bool keepsZeros, ReadLog log)
{
    private const int MostDoubtful = 100_000;

    private readonly List<Pair> pairs = [];

    // These wait for the rest of the table to show its decimal mark, for as long as memory allows.
    private readonly List<(Place Place, NumberText Number, string Text)> doubtful = [];

    /// <summary>Takes a cell of the table's current row. False if it has no value.</summary>
    public bool Take(int from, int to, int cell)
    {
        var text = table.Rows[cell];
        if (NumberText.IsMissing(text))
        {
            return false;
        }

        if (keepsZeros && text is "Inf" or "inf" or "Infinity")
        {
            return true;
        }

        var place = new Place(from, to, table.Rows.Row, cell);
        var number = NumberText.Of(text, table.Rows.IsNumber(cell));
        table.Marks.Observe(column, number);
        if (number.IsAmbiguous)
        {
            doubtful.Add((place, number, text.ToString()));
        }
        else
        {
            Add(place, number, text);
        }

        if (doubtful.Count == MostDoubtful)
        {
            Settle();
        }

        CheckSize(pairs.Count + doubtful.Count);
        return true;
    }

    /// <summary>All pairs so far.</summary>
    public List<Pair> Settle()
    {
        doubtful.ForEach(cell => Add(cell.Place, cell.Number, cell.Text));
        doubtful.Clear();
        return pairs;
    }

    public void CheckSize(int count)
    {
        if (count > Limits.Links)
        {
            throw Limits.Exceeded(table.File, Phrases.Count(Limits.Links, "link"), "Leave out the least likely.");
        }
    }

    private void Add(Place place, NumberText number, ReadOnlySpan<char> text)
    {
        if (table.Marks.Value(column, number, text, out var value) is var (cause, cure))
        {
            log.Refuse(
                table.File,
                $"row {place.Row}, column {Phrases.Safe(table.Headings[place.Cell].Text)}",
                cause,
                cure
            );
        }
        else if ((value > 0 || (keepsZeros && value == 0)) && place.From != PatchIds.None && place.To != PatchIds.None)
        {
            pairs.Add(new Pair(place.From, place.To, value));
        }
    }

    private readonly record struct Place(int From, int To, int Row, int Cell);
}
