using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>A table of surveys and its shape: a row for each visit, or a column.</summary>
/// <param name="YearCell">-1 if the years are in the headings.</param>
/// <param name="Visits">
/// The columns of findings. Their years count only if there is no <paramref name="YearCell"/>.
/// </param>
internal sealed record SurveyTable(Table Table, int YearCell, IReadOnlyList<YearColumn> Visits)
{
    public static Table Open(TableOpener opener, TableSpec spec) =>
        opener.Open(spec, row =>
            Column.Recognised(Columns.OfSurveys, spec, row)
            + (YearColumns.In(row).Count is > 1 and var years ? years : 0)
        );

    /// <summary>Whether a table seems to hold surveys of several years.</summary>
    public static bool Fits(Table table) =>
        HasYearColumn(table)
        || YearColumns.In([.. table.Headings.Select(heading => heading.Text)]).DistinctBy(column => column.Year).Count()
            > 1;

    public static bool HasYearColumn(Table table) =>
        table.Headings.Any(heading => Columns.SurveyYear.Ranks.Any(rank => rank.Contains(heading.Stem)));

    /// <exception cref="InputException">It has neither shape.</exception>
    public static SurveyTable Of(Table table)
    {
        var isWide =
            YearColumns.In([.. table.Headings.Select(heading => heading.Text)]).Count > 1
            && table.Spec.Columns.GetValueOrDefault("year") is null;
        var year = isWide ? -1 : table.Find(Columns.SurveyYear);
        if (year < 0)
        {
            var years = YearColumns.Chosen(table);
            years.ForEach(column => table.Take(column.Cell, Column.Of($"{column.Year}")));
            return years.Count > 0
                ? new(table, -1, years)
                : throw new InputException([
                    table.Lacks(Columns.SurveyYear, "Surveys can also have a column for each year."),
                ]);
        }

        int[] cells = table.Find(Columns.Seen) is >= 0 and var seen
            ? [seen]
            : [.. Reading.Visits.Find(table).Select(visit => visit.Cell)];
        return cells.Length > 0
            ? new(table, year, [.. cells.Select(cell => new YearColumn(cell, 0, ""))])
            : throw new InputException([table.Lacks(Columns.Seen, "A fit needs the visits that found nothing, too.")]);
    }
}
