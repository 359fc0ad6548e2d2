using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>Reads the years of one table of surveys, and settles those that have only two digits.</summary>
internal sealed class SurveyYears(Table table)
{
    private const int Century = 100;

    // Years. Seasons that are merely numbered leave no such gap.
    private const int LeastGapAtCentury = 20;

    private readonly SortedSet<int> ifFirst = [];
    private readonly SortedSet<int> ifLast = [];
    private string? shortDate;
    private bool canBeFirst = true;
    private bool hasDates;

    /// <summary>Null if the text shows none.</summary>
    /// <exception cref="InputException">It is a date that the scenario must say how to read.</exception>
    public int? Read(string text)
    {
        hasDates |= text.Length > 4;
        if (table.Spec.IsYearFirst is null && DateText.ShortYears(text) is var (first, last))
        {
            shortDate ??= text;
            ifLast.Add(last ?? throw Unclear(text));

            // Spreadsheets write a month's name between the day and the year.
            canBeFirst &= first is not null && !text.Any(char.IsLetter);
            ifFirst.Add(first ?? 0);
        }

        return DateText.YearOf(text, table.Spec.IsYearFirst == true);
    }

    /// <summary>Says how the years were read, and gives what each stands for: 98, 99, 00 are 1998 to 2000.</summary>
    /// <param name="years">All that were read, in rising order.</param>
    /// <exception cref="InputException">The dates make more sense with the year first.</exception>
    public Func<int, int> Settle(List<int> years, ReadLog log)
    {
        if (shortDate is not null)
        {
            log.Notes.Add(
                IsLikelierFirst()
                    ? throw Unclear(shortDate)
                    : $"{table.File}: dates such as {Phrases.Safe(shortDate)} were taken to end with the year. "
                        + $"If they start with it: {table.Spec.With("\"dates\": \"ymd\"")}."
            );
        }

        if (hasDates)
        {
            log.Notes.Add(
                $"{table.File}: visits were grouped by calendar year. "
                    + "If a season spans New Year, give it a column named year."
            );
        }

        var (latest, earliest) = years.Zip(years.Skip(1)).DefaultIfEmpty().MaxBy(gap => gap.Second - gap.First);
        var gapAtCentury = Century - (years[^1] - years[0]);
        if (years[^1] >= Century || earliest - latest <= Math.Max(gapAtCentury, LeastGapAtCentury))
        {
            return year => year;
        }

        log.Notes.Add(
            $"{table.File}: the years {earliest:00} to {latest:00} were taken for {1900 + earliest} to {2000 + latest}."
        );
        return year => year + (year >= earliest ? 1900 : 2000);
    }

    private static int Span(SortedSet<int> years) => years.Max - years.Min + 1;

    // Days of the month, taken for years, leave gaps or run on for decades.
    private bool IsLikelierFirst() =>
        canBeFirst
        && ifFirst.Count > 1
        && (Span(ifLast) - ifLast.Count > Span(ifFirst) - ifFirst.Count || Span(ifLast) > Span(ifFirst) + 10);

    private InputException Unclear(string date) =>
        new(
            table.File,
            null,
            $"It is not clear whether dates such as {Phrases.Quote(date)} start or end with the year.",
            $"Give their order as dmy, mdy or ymd: {table.Spec.With("\"dates\": \"ymd\"")}."
        );
}
