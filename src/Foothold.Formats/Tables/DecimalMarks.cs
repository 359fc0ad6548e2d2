using Foothold.Formats.Inputs;

namespace Foothold.Formats.Tables;

/// <summary>
/// Settles what a number such as "1,234" means, from the setting or from the numbers around it. It never guesses.
/// </summary>
/// <param name="separator">Null where the file is not text.</param>
internal sealed class DecimalMarks(TableSpec spec, char? separator)
{
    private readonly Dictionary<Column, Mark> seen = new(ReferenceEqualityComparer.Instance);

    [Flags]
    private enum Mark
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    public void Observe(Column column, NumberText number)
    {
        if (double.IsNaN(number.WithPoint) != double.IsNaN(number.WithComma))
        {
            seen[column] = seen.GetValueOrDefault(column) | (double.IsNaN(number.WithComma) ? Mark.Point : Mark.Comma);
        }
    }

    /// <summary>
    /// Gives a cell's value, or what is wrong with it. Ask about an ambiguous one only after observing the whole table.
    /// </summary>
    /// <param name="value">Infinity if something is wrong.</param>
    public (string Cause, string Cure)? Value(
        Column column,
        NumberText number,
        ReadOnlySpan<char> text,
        out double value
    )
    {
        var measure = column.Measure!;
        var read = MarkOf(column, number) switch
        {
            Mark.Point => number.WithPoint,
            Mark.Comma => number.WithComma,
            _ => double.NaN,
        };
        read /= number.Symbol == "%" ? 100 : 1;
        value = double.PositiveInfinity;
        if (!number.IsNumber || !measure.Allows(number.Symbol))
        {
            return ($"{Phrases.Quote(text)} is not a {(number.IsNumber ? "plain " : "")}number.", measure.Cure);
        }

        if (double.IsNaN(read))
        {
            return (
                number.IsAmbiguous
                    ? $"{Phrases.Quote(text)} is ambiguous: {number.BothReadings}."
                    : $"{Phrases.Quote(text)} does not fit the decimal mark that the scenario sets.",
                $"Say whether the decimal mark is \".\" or \",\": {spec.With("\"decimal\": \".\"")}."
            );
        }

        if (read < measure.Least || read > measure.Most)
        {
            var tooLow = measure.Least == 0 ? "negative" : $"below {Phrases.Amount(measure.Least)}";
            var fault = read > measure.Most ? $"above {Phrases.Amount(measure.Most)}" : tooLow;
            return ($"{Phrases.Quote(text)} is {fault}.", measure.Cure);
        }

        value = read;
        return null;
    }

    private static bool HasComma(NumberText ambiguous) => Math.Abs(ambiguous.WithPoint) > Math.Abs(ambiguous.WithComma);

    private Mark MarkOf(Column column, NumberText number)
    {
        if (spec.DecimalMark is { } declared)
        {
            return declared == '.' ? Mark.Point : Mark.Comma;
        }

        if (!number.IsAmbiguous)
        {
            return double.IsNaN(number.WithPoint) ? Mark.Comma : Mark.Point;
        }

        if (seen.GetValueOrDefault(column) is not Mark.None and var own)
        {
            return own;
        }

        // Columns get pasted together from different programs, so the others are weaker evidence.
        var others = seen.Values.Aggregate(Mark.None, (all, mark) => all | mark);
        if (HasComma(number))
        {
            return others == Mark.Comma || separator != ';' ? others : Mark.None;
        }

        // Three decimals are ordinary in a coordinate, but not in money or where semicolons hint at decimal commas.
        var suspect =
            separator == ';'
            || number.Symbol is not (null or "%")
            || (column.Measure is { IsMoney: true } && separator != ',');
        return others == Mark.Point || (others == Mark.None && !suspect) ? Mark.Point : Mark.None;
    }
}
