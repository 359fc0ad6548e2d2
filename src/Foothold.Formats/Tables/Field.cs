using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <param name="Row">In the file that the cell came from; 0 for a default, or where a joined table has no row.</param>
/// <param name="IsNumber">Whether the file stores it as a number.</param>
internal readonly record struct Cell(string Text, int Row, bool IsNumber = false);

/// <summary>The cells of one column, and their readings as numbers or as yes and no.</summary>
internal sealed record Field(string File, Column Column, Heading Heading, Cell[] Cells, DecimalMarks Marks)
{
    public string Place(int index) =>
        (Cells[index].Row > 0 ? $"row {Cells[index].Row}, " : "") + $"column {Phrases.Safe(Heading.Text)}";

    public void Refuse(ReadLog log, int index, string what, string cure) =>
        log.Refuse(File, Place(index), $"{Phrases.Quote(Cells[index].Text)} {what}.", cure);

    /// <summary>NaN where a value is missing, and infinity where it has been refused.</summary>
    public double[] Numbers(ReadLog log)
    {
        var values = new double[Cells.Length];
        string? currency = null;
        for (var i = 0; i < values.Length; i++)
        {
            if (NumberText.IsMissing(Cells[i].Text))
            {
                values[i] = double.NaN;
                continue;
            }

            var number = NumberText.Of(Cells[i].Text, Cells[i].IsNumber);
            if (Marks.Value(Column, number, Cells[i].Text, out values[i]) is var (cause, cure))
            {
                log.Refuse(File, Place(i), cause, cure);
            }
            else if (number.Symbol is not null && number.Symbol != (currency ??= number.Symbol))
            {
                Refuse(log, i, $"is not in {currency}, as the rows above are", "Give all costs in one currency.");
            }
        }

        return values;
    }

    /// <summary>Yes for a count of one or more, or an amount above 0; null where the value is missing.</summary>
    public bool?[] Flags(ReadLog log) =>
        Answers.AreInitials(Cells.Select(cell => cell.Text))
            ? [.. Cells.Select(cell => NumberText.IsMissing(cell.Text) ? (bool?)null : cell.Text is "P" or "p")]
            : [.. Cells.Select((cell, i) => Flag(log, i))];

    private bool? Flag(ReadLog log, int index)
    {
        var cell = Cells[index];
        if (Answers.Of(cell.Text) is { } answer)
        {
            return answer;
        }

        if (NumberText.IsMissing(cell.Text))
        {
            return null;
        }

        var number = NumberText.Of(cell.Text, cell.IsNumber);
        var count = number.Smaller;

        // Under any other heading, a fraction is more likely a chance than an amount.
        var least = Heading.Stem is "amount" or "abundance" or "density" ? double.Epsilon : 1;
        if (!(count == 0 || count >= least) || number.Symbol is not null)
        {
            Refuse(log, index, "is neither yes nor no", "Write yes or no, TRUE or FALSE, or a count.");
        }

        return count >= least;
    }
}
