using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>
/// Visits in their order with no years, as PRESENCE, MARK and unmarked keep them: numbered columns such as y.1 to y.9,
/// or one column of histories such as 110.01. The scenario says how many make a year.
/// </summary>
internal sealed class UndatedVisits(Table table, TableSample sample)
{
    private const int ShortestHistory = 4;

    /// <summary>Every visit with its year. Empty if the table has no such visits.</summary>
    /// <exception cref="InputException">It has, and the scenario does not say how they divide into years.</exception>
    public List<YearColumn> Find()
    {
        var visits = Histories() is [_, ..] histories ? histories : Series();
        if (visits.Count == 0)
        {
            return [];
        }

        var years = YearsOf(visits);
        return [.. visits.Zip(years, (visit, year) => visit with { Year = year })];
    }

    private static string LettersOf(Heading heading) => string.Concat(heading.Stem.Where(char.IsLetter));

    private static bool IsHistory(string text) => !text.AsSpan().ContainsAnyExcept("01.-");

    private List<YearColumn> Histories()
    {
        foreach (var cell in Named() is { } named ? [named] : table.Free())
        {
            var values = sample.Values(cell);
            var lengths = values.Select(text => text.Length).Distinct().ToList();
            var isHeadedSo = table.Headings[cell].Stem is "ch" or "history" or "encounterhistory" or "detectionhistory";
            if (values.TrueForAll(IsHistory) && lengths is [var length] && length >= (isHeadedSo ? 2 : ShortestHistory))
            {
                return [.. Enumerable.Range(0, length).Select(at => new YearColumn(cell, 0, "", (at, length)))];
            }

            if (isHeadedSo && lengths.Count > 1 && values.TrueForAll(IsHistory))
            {
                throw new InputException(
                    table.File,
                    $"column {Phrases.Safe(table.Headings[cell].Text)}",
                    $"The histories have from {lengths.Min()} to {lengths.Max()} visits.",
                    "Give each the same number. A spreadsheet drops leading zeros unless the column is text."
                );
            }
        }

        return [];
    }

    private List<YearColumn> Series()
    {
        var all = Enumerable
            .Range(0, table.Headings.Length)
            .Where(cell => table.Headings[cell].Stem is [.., >= '0' and <= '9'])
            .GroupBy(cell => LettersOf(table.Headings[cell]))
            .Select(series => table.HasHeadings ? series.ToList() : [.. series.SkipWhile(HoldsIds)])
            .Where(series => series.Count > 1)
            .ToList();
        var likely = Named() is { } named
            ? [.. all.Where(series => series.Contains(named)).Select(series => series.FindAll(cell => cell >= named))]
            : all.FindAll(series => series.TrueForAll(HoldsAnswers));
        if (likely.Count > 1)
        {
            var firsts = likely.ConvertAll(series => table.Headings[series[0]].Text);
            likely = likely.FindAll(series => YearColumns.SaysWhatWasFound(LettersOf(table.Headings[series[0]])));
            likely = likely.Count == 1 ? likely : throw YearColumns.Unclear(table, firsts);
        }

        return [.. likely.SelectMany(series => series).Select(cell => new YearColumn(cell, 0, ""))];
    }

    private int? Named() =>
        table.Spec.Columns.GetValueOrDefault(Columns.Seen.Name) is { } heading ? table.Named(heading) : null;

    private bool HoldsAnswers(int cell) => sample.Values(cell).TrueForAll(text => Answers.OfCount(text) is not null);

    // With no headings, the ids come first if there are any.
    private bool HoldsIds(int cell) =>
        !HoldsAnswers(cell)
        || (cell == 0 && sample.Values(cell).Distinct().Count() is > 2 and var count && count == sample.Rows.Count);

    private IEnumerable<int> YearsOf(List<YearColumn> visits)
    {
        var (first, last) = (table.Headings[visits[0].Cell].Text, table.Headings[visits[^1].Cell].Text);
        var columns = first == last ? Phrases.Safe(first) : $"{Phrases.Safe(first)} to {Phrases.Safe(last)}";
        var example = Enumerable.Range(2, visits.Count / 2 - 1).FirstOrDefault(each => visits.Count % each == 0, 1);
        var cure =
            "Say how many make a year, or list that for each year: "
            + $"{table.Spec.With($"\"visitsPerYear\": {example}")}.";
        if (table.Spec.VisitsPerYear is not { } given)
        {
            throw new InputException(
                table.File,
                null,
                $"There is no column year, and the {visits.Count} visits ({columns}) show no years.",
                $"{cure} Or head the columns 2019_1, 2019_2 and so on."
            );
        }

        var counts = given is [var same] ? [.. Enumerable.Repeat(same, visits.Count / same)] : given;
        return counts.Sum() == visits.Count
            ? counts.SelectMany((count, year) => Enumerable.Repeat((table.Spec.FirstYear ?? 1) + year, count))
            : throw new InputException(
                table.File,
                null,
                $"The {visits.Count} visits ({columns}) do not make years of "
                    + $"{Phrases.Some([.. given.Select(count => $"{count}")])}.",
                cure
            );
    }
}
