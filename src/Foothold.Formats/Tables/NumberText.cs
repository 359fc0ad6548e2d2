using System.Globalization;
using System.Text.RegularExpressions;

namespace Foothold.Formats.Tables;

/// <summary>
/// A number as people write it, read both ways: "1,234" is 1234 with a decimal point and 1.234 with a decimal comma.
/// </summary>
/// <param name="WithPoint">NaN if the text is no number that way; likewise <paramref name="WithComma"/>.</param>
/// <param name="Symbol">The currency or "%" beside the digits, if any.</param>
internal readonly partial record struct NumberText(double WithPoint, double WithComma, string? Symbol)
{
    private const string CurrencyCodes = "USD|EUR|GBP|AUD|NZD|CAD|CHF|SEK|NOK|DKK|PLN|CZK|HUF|ZAR|BRL|MXN|INR|JPY|CNY";
    private const string Currency = $@"[a-z]{{0,2}}\p{{Sc}}|{CurrencyCodes}|kr\.?|fr\.?|zł|kč";
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    public bool IsAmbiguous => !double.IsNaN(WithPoint) && !double.IsNaN(WithComma) && WithPoint != WithComma;

    /// <summary>The value, for a number that cannot be in the thousands or that is not ambiguous.</summary>
    public double Smaller => double.MinMagnitudeNumber(WithPoint, WithComma);

    public string BothReadings =>
        FormattableString.Invariant($"it is {WithPoint} with a decimal point and {WithComma} with a decimal comma");

    public static bool IsCurrency(string code) =>
        code.Length == 3 && CurrencyCodes.Contains(code, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a cell is empty, or holds one of the usual ways to say "no value".</summary>
    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty
        || (
            !char.IsAsciiDigit(text[^1])
            && text.Length <= 6
            && text.ToString().ToUpperInvariant()
                is "NA"
                    or "N/A"
                    or "N.A."
                    or "#N/A"
                    or "<NA>"
                    or "NAN"
                    or "NULL"
                    or "<NULL>"
                    or "NONE"
                    or "\\N"
                    or "-"
                    or "–"
                    or "—"
                    or "?"
                    or "."
        );

    /// <param name="stored">Whether the text was formatted from a stored number.</param>
    public static NumberText Of(ReadOnlySpan<char> text, bool stored = false)
    {
        if (double.TryParse(text, Plain, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
        {
            var point = text.IndexOf('.');
            if (stored || point < 0)
            {
                return new(number, number, null);
            }

            var couldMarkThousands =
                text.Length - point == 4
                && Math.Abs(number) is >= 1 and < 1000
                && text[0] != '0'
                && !text.ContainsAny('e', 'E');
            return new(number, couldMarkThousands ? Math.Round(number * 1000) : double.NaN, null);
        }

        var parts = text.Length > 100 ? Match.Empty : Dressed().Match(string.Concat(text.ToArray().Select(Narrow)));
        if (!parts.Success || parts.Groups["symbol"].Captures.Count > 1 || parts.Groups["minus"].Captures.Count > 1)
        {
            return new(double.NaN, double.NaN, null);
        }

        var digits = parts.Groups["digits"].Value;
        var symbol = parts.Groups["symbol"];
        var sign = parts.Groups["minus"].Success ? -1 : 1;
        return new(
            sign * Read(digits, '.'),
            sign * Read(digits, ','),
            symbol.Success ? symbol.Value.ToUpperInvariant() : null
        );
    }

    // East Asian keyboards type full-width digits, and word processors a true minus.
    private static char Narrow(char letter) =>
        letter switch
        {
            >= '！' and <= '～' => (char)(letter - '！' + '!'),
            '−' => '-',
            _ => letter,
        };

    private static double Read(string digits, char mark)
    {
        var end = digits.AsSpan().IndexOfAny(mark, 'e', 'E');
        var (whole, rest) = end < 0 ? (digits, "") : (digits[..end], digits[end..]);
        return
            (whole.All(char.IsAsciiDigit) || Grouped().IsMatch(whole))
            && double.TryParse(
                string.Concat(whole.Where(char.IsAsciiDigit)) + rest.Replace(mark, '.'),
                Plain,
                CultureInfo.InvariantCulture,
                out var number
            )
            && double.IsFinite(number)
            ? number
            : double.NaN;
    }

    // Accountants put a negative amount in brackets, and write ",-" for no cents.
    [GeneratedRegex(
        $@"^'?(?<minus>[-(])?\+?\s*(?<symbol>{Currency})?\s*(?<minus>[-(])?"
            + @"(?<digits>[.,]?[0-9](?:[0-9.,'’\s]*[0-9])?(?:e[-+]?[0-9]+)?)"
            + $@"(?:[.,]-?)?\s*(?<symbol>%|{Currency})?\)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Dressed();

    // In threes, or in twos and a last three as in India.
    [GeneratedRegex(@"^[1-9][0-9]{0,2}([.,'’\s])(?:(?:[0-9]{3}\1)*|(?:[0-9]{2}\1)*)[0-9]{3}$")]
    private static partial Regex Grouped();
}
