using System.Globalization;
using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>A column that holds one visit to every patch.</summary>
/// <param name="Series">The letters of its heading, which tell occ2019 from area2019.</param>
/// <param name="History">Where one cell holds all visits: this one's place among them, and their number.</param>
internal readonly record struct YearColumn(int Cell, int Year, string Series, (int At, int Length)? History = null);

/// <summary>Finds years in the headings of a wide table of surveys.</summary>
internal static partial class YearColumns
{
    // Years from one census to the next, where they have two digits.
    private const int LongestStep = 10;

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

    public static List<YearColumn> In(Table table) => In([.. table.Headings.Select(heading => heading.Text)]);

    /// <summary>The one series that says what was found. "columns" can name it by any of its headings.</summary>
    public static List<YearColumn> Chosen(Table table, TableSample sample, SurveyYears years)
    {
        var dated = In(table) is [_, ..] inFull ? inFull : Abbreviated(table, years);
        var all = dated.ToLookup(column => column.Series);
        var likely = table.Spec.Columns.GetValueOrDefault("occupied") is { } named
            ? all.Where(series => series.Any(column => table.Headings[column.Cell].Stem == Heading.Of(named).Stem))
                .ToList()
            : [.. all.Where(series => all.Count == 1 || SaysWhatWasFound(series.Key))];
        return likely.Count == 1 || all.Count == 0
            ? WithUnheaded([.. likely.SelectMany(series => series)], table, sample)
            : throw Unclear(table, [.. all.Select(series => table.Headings[series.First().Cell].Text)]);
    }

    /// <param name="series">The letters that some headings share.</param>
    public static bool SaysWhatWasFound(string series) =>
        PlainSeries.Contains(series) || Columns.Seen.Ranks.Any(rank => rank.Contains(series));

    /// <param name="firsts">The first heading of each series.</param>
    public static InputException Unclear(Table table, List<string> firsts) =>
        new(
            table.File,
            null,
            $"It is not clear which columns say where the species was found: {Phrases.Some(firsts)}.",
            $"Name the first of them: {table.Choosing(Columns.Seen, firsts[0])}."
        );

    /// <summary>Whether a heading is empty, or is what R or pandas puts in the place of an empty one.</summary>
    public static bool IsUnheaded(Heading heading) => StandIn().IsMatch(heading.Text);

    // A year that is merged over its visits is saved in the first of them.
    private static List<YearColumn> WithUnheaded(List<YearColumn> headed, Table table, TableSample sample)
    {
        bool IsVisit(int cell) =>
            cell < table.Headings.Length
            && IsUnheaded(table.Headings[cell])
            && !sample.Values(cell).Exists(text => Answers.OfCount(text) is null);

        var widths = headed.ConvertAll(column =>
            Enumerable.Range(column.Cell + 1, byte.MaxValue).TakeWhile(IsVisit).Count()
        );
        if (widths.Count > 1)
        {
            // What follows the last year may be totals.
            widths[^1] = Math.Min(widths[^1], widths[..^1].Max());
        }

        return
        [
            .. headed.SelectMany(
                (column, place) =>
                    Enumerable.Range(column.Cell, widths[place] + 1).Select(cell => column with { Cell = cell })
            ),
        ];
    }

    // Dates such as 17/04/21, or years such as 98, 99, 00. From 01 or 11, those may as well number the visits.
    private static List<YearColumn> Abbreviated(Table table, SurveyYears years)
    {
        var headings = table.Headings.Select(heading => heading.Text).Index().ToList();
        var dates = headings.FindAll(heading => DateText.ShortYears(heading.Item) is not null);
        if (dates.Count > 1)
        {
            return dates.ConvertAll(date => new YearColumn(date.Index, years.Read(date.Item) ?? 0, ""));
        }

        var found = headings
            .Select(heading => (Match: ShortYear().Match(heading.Item), Cell: heading.Index))
            .Where(one => one.Match.Success)
            .ToList();
        var columns = found.ConvertAll(one => new YearColumn(one.Cell, Parse(one.Match.Groups[1]), ""));
        var areYears =
            columns is [{ Year: not (1 or 11) }, _, ..]
            && found.TrueForAll(one => one.Match.Groups[1].Length == 2 || columns[0].Year > LongestStep)
            && columns
                .Zip(columns.Skip(1))
                .All(pair => (pair.Second.Year - pair.First.Year + 100) % 100 <= LongestStep);
        return areYears ? columns : [];
    }

    private static int Parse(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    // A letter straight after the year, as in 2019b, counts visits.
    private static YearColumn? Dated(string heading, int cell) =>
        DateText.CalendarYearIn(heading) is { } year
            ? new(cell, year, string.Concat(Heading.Squeeze(NotOfSeries().Replace(heading, "")).Where(char.IsLetter)))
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

    [GeneratedRegex(@"^(?:|X|X\.[0-9]+|\.\.\.[0-9]+|Unnamed: [0-9]+)$")]
    private static partial Regex StandIn();

    [GeneratedRegex("^(?:x|y|yr|year|occ)?[ _.']?([0-9]{1,2})(?:[ _.-]?[a-h]|[_.-][0-9])?$", RegexOptions.IgnoreCase)]
    private static partial Regex ShortYear();

    [GeneratedRegex(
        "(?<=[0-9]{4}[ _.-]?)[a-h]$"
            + "|(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|spring|summer|autumn|fall|winter)[a-z]*"
            + "|(?<=[0-9])(st|nd|rd|th)(?![a-z])|(?<![a-z])(i{1,3}|iv|first|second|third|fourth|early|late)(?![a-z])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotOfSeries();

    [GeneratedRegex("^(?:y|yr|year|season)[ _.]?([0-9]{1,2})([ _.-]+[a-z]*[0-9]{1,2})?$", RegexOptions.IgnoreCase)]
    private static partial Regex Season();
}
