using System.Globalization;
using System.Text.RegularExpressions;

namespace Foothold.Formats.Tables;

/// <summary>Finds the year in a date as people write it. Days and months are never needed, nor their order.</summary>
internal static partial class DateText
{
    // Two digits below this are a year of the 2000s.
    private const int CenturyTurn = 50;

    /// <summary>The year of a cell that holds a year, a season's number or a date. Null if it shows none.</summary>
    /// <param name="isYearFirst">For a date whose year has two digits.</param>
    public static int? YearOf(string text, bool isYearFirst = false)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            // Spreadsheets count days from 1900, and some people write 20190531.
            return number switch
            {
                >= 0 and < 2200 when double.IsInteger(number) => (int)number,
                >= 10_000 and < 80_000 => DateTime.FromOADate(number).Year,
                >= 18_000_000 and < 22_000_000 => (int)(number / 10_000),
                _ => null,
            };
        }

        return ShortYears(text) is var (first, last) ? (isYearFirst ? first : last) : CalendarYearIn(text);
    }

    /// <summary>A year of four digits anywhere in a text.</summary>
    public static int? CalendarYearIn(string text) =>
        CalendarYear().Match(text) is { Success: true } year ? Parse(year) : null;

    /// <summary>Whether a cell is a whole date, and no mere number or name with a year in it.</summary>
    public static bool IsDate(string text) => LongDate().IsMatch(text) || ShortYears(text) is not null;

    /// <summary>
    /// For a date such as 17/04/21: its year if that stands first, and if it stands last. Either is null where the rest
    /// would be no day and month.
    /// </summary>
    public static (int? First, int? Last)? ShortYears(string text)
    {
        if (ShortDate().Match(text) is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var (start, end) = (Parse(parts["start"]), Parse(parts["end"]));
        var middle = parts["middle"].Success ? Parse(parts["middle"]) : 1;
        var canBeFirst = parts["start"].Length == 2 && middle is >= 1 and <= 12 && end is >= 1 and <= 31;
        var canBeLast =
            parts["end"].Length == 2 && Math.Min(start, middle) is >= 1 and <= 12 && Math.Max(start, middle) <= 31;
        return canBeFirst || canBeLast ? (canBeFirst ? InFull(start) : null, canBeLast ? InFull(end) : null) : null;
    }

    /// <summary>A year of two digits, with its century.</summary>
    public static int InFull(int year) => year + (year < CenturyTurn ? 2000 : 1900);

    private static int Parse(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(
        "(?<![0-9.])(?:18|19|20|21)[0-9]{2}(?![0-9])|(?<=[.][0-9]{1,2}[.]|[A-Za-z][.])(?:18|19|20|21)[0-9]{2}(?![0-9])"
    )]
    private static partial Regex CalendarYear();

    [GeneratedRegex(
        @"^(?:[12][0-9]{3}[-/.][0-9]{1,2}[-/.][0-9]{1,2}"
            + @"|(?:[0-9]{1,2}[-/. ]+(?:[0-9]{1,2}|\p{L}{3,9})|\p{L}{3,9}\.? [0-9]{1,2},?)[-/. ]+[12][0-9]{3})(?![0-9])"
    )]
    private static partial Regex LongDate();

    [GeneratedRegex(
        @"^(?<start>[0-9]{1,2})(?:(?<mark>[-/.])(?<middle>[0-9]{1,2})\k<mark>|[-/. ]{0,2}\p{L}{3,9}[-/. ]{0,2})"
            + "(?<end>[0-9]{1,2})(?:$|,?[ T][0-9]{1,2}[:.h][0-9]{2})"
    )]
    private static partial Regex ShortDate();
}
