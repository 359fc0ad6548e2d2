using System.Globalization;
using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>A column that holds one visit to every patch.</summary>
/// <param name="Series">The letters of its heading, which tell occ2019 from area2019.</param>
internal readonly record struct YearColumn(int Cell, int Year, string Series);

/// <summary>Finds years in the headings of a wide table of surveys, and in the cells of a long one.</summary>
internal static partial class YearColumns
{
    private static readonly string[] PlainSeries =
    [
        "",
        "x",
        "y",
        "yr",
        "year",
        "season",
        "v",
        "visit",
        "yv",
        "xv",
        "yearvisit",
        "survey",
        "census",
    ];

    public static List<YearColumn> In(IReadOnlyList<string> headings)
    {
        var dated = headings.Select(Dated).OfType<YearColumn>().ToList();
        return dated.Count > 0 ? dated : Numbered(headings);
    }

    /// <summary>The one series that says what was found. "columns" can name it by any of its headings.</summary>
    public static List<YearColumn> Chosen(Table table)
    {
        var all = In([.. table.Headings.Select(heading => heading.Text)]).ToLookup(column => column.Series);
        var likely = table.Spec.Columns.GetValueOrDefault("occupied") is { } named
            ? all.Where(series => series.Any(column => table.Headings[column.Cell].Stem == Heading.Of(named).Stem))
                .ToList()
            :
            [
                .. all.Where(series =>
                    all.Count == 1
                    || PlainSeries.Contains(series.Key)
                    || Columns.Seen.Ranks.Any(rank => rank.Contains(series.Key))
                ),
            ];
        if (likely.Count == 1 || all.Count == 0)
        {
            return [.. likely.SelectMany(series => series)];
        }

        var firsts = all.Select(series => table.Headings[series.First().Cell].Text).ToList();
        throw new InputException(
            table.File,
            null,
            $"It is not clear which columns say where the species was found: {Phrases.Some(firsts)}.",
            $"Name the first of them: {table.Choosing(Columns.Seen, firsts[0])}."
        );
    }

    /// <summary>The year of a cell that holds a year, a season's number or a date. Null if it shows none.</summary>
    public static int? YearOf(string text)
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

        return CalendarYear().Match(text) is { Success: true } year ? Parse(year) : null;
    }

    private static int Parse(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // A letter straight after the year, as in 2019b, counts visits.
    private static YearColumn? Dated(string heading, int cell) =>
        CalendarYear().Match(heading) is { Success: true } year
            ? new(
                cell,
                Parse(year),
                string.Concat(Heading.Squeeze(NotOfSeries().Replace(heading, "")).Where(char.IsLetter))
            )
            : null;

    // year1, y2_3, or unmarked's y11 to y44: a season, and perhaps a visit.
    private static List<YearColumn> Numbered(IReadOnlyList<string> headings)
    {
        var found = headings
            .Select((heading, cell) => (Match: Season().Match(heading), Cell: cell))
            .Where(one => one.Match.Success)
            .ToList();
        var numbers = found.ConvertAll(one => Parse(one.Match.Groups[1]));
        var isGrid = numbers is [11, 12, ..] && numbers.Contains(21) && !numbers.Contains(20);
        var isSeries =
            isGrid
            || (
                numbers is [1, _, ..]
                && found.TrueForAll(one => one.Match.Groups[2].Success || one.Match.Value.Length > 3)
            );
        return isSeries
            ? [.. found.Zip(numbers, (one, number) => new YearColumn(one.Cell, isGrid ? number / 10 : number, ""))]
            : [];
    }

    [GeneratedRegex(
        "(?<![0-9.])(?:18|19|20|21)[0-9]{2}(?![0-9])|(?<=[.][0-9]{1,2}[.]|[A-Za-z][.])(?:18|19|20|21)[0-9]{2}(?![0-9])"
    )]
    private static partial Regex CalendarYear();

    [GeneratedRegex(
        "(?<=[0-9]{4}[ _.-]?)[a-h]$"
            + "|(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|spring|summer|autumn|fall|winter)[a-z]*",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotOfSeries();

    [GeneratedRegex("^(?:y|yr|year|season)[ _.]?([0-9]{1,2})([ _.-]+[a-z]*[0-9]{1,2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex Season();
}
