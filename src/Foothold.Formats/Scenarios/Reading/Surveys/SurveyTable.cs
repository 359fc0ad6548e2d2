using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>A table of surveys and its shape: a row for each visit, or a column.</summary>
/// <param name="YearCell">-1 if the years are in the headings.</param>
/// <param name="Visits">
/// The columns of findings. Their years count only if there is no <paramref name="YearCell"/>.
/// </param>
internal sealed record SurveyTable(
    Table Table,
    TableSample Sample,
    SurveyYears Years,
    int YearCell,
    IReadOnlyList<YearColumn> Visits
)
{
    public static Table Open(TableOpener opener, TableSpec spec) =>
        opener.Open(spec with { HoldsSurveys = true }, row =>
            Column.Recognised(Columns.OfSurveys, spec, row)
            + (YearColumns.In(row).Count is > 1 and var years ? years : 0)
        );

    /// <summary>Whether a table seems to hold surveys of several years.</summary>
    public static bool Fits(Table table) =>
        RepeatVisits.HasYearColumn(table) || YearColumns.In(table).DistinctBy(column => column.Year).Count() > 1;

    /// <exception cref="InputException">It has neither shape.</exception>
    public static SurveyTable Of(Table table)
    {
        var (sample, years) = (new TableSample(table), new SurveyYears(table));
        var isWide =
            table.Spec.VisitsPerYear is not null
            || (YearColumns.In(table).Count > 1 && table.Spec.Columns.GetValueOrDefault("year") is null);
        var year = isWide ? -1 : table.Find(Columns.SurveyYear);
        var visits = year < 0 ? WideVisits(table, sample, years) : LongVisits(table);
        return new(table, sample, years, year, visits);
    }

    private static List<YearColumn> WideVisits(Table table, TableSample sample, SurveyYears years)
    {
        var dated = table.Spec.VisitsPerYear is null ? YearColumns.Chosen(table, sample, years) : [];
        var visits = dated.Count > 0 ? dated : new UndatedVisits(table, sample).Find();
        visits.ForEach(column =>
            table.Take(column.Cell, Column.Of(column.History is null ? $"{column.Year}" : "visits"))
        );
        if (visits.Count > 0)
        {
            return visits;
        }

        throw table.Spec.VisitsPerYear is null
            ? new InputException([table.Lacks(Columns.SurveyYear, "Surveys can also have a column for each year.")])
            : new InputException(
                table.File,
                null,
                "The scenario has \"visitsPerYear\", and the table has no numbered columns of visits.",
                $"Remove that key, or name the first of them: {table.Choosing(Columns.Seen, "HEADING")}."
            );
    }

    private static List<YearColumn> LongVisits(Table table)
    {
        int[] cells = table.Find(Columns.Seen) is >= 0 and var seen
            ? [seen]
            : [.. RepeatVisits.FindColumns(table).Select(visit => visit.Cell)];
        return cells.Length > 0
            ? [.. cells.Select(cell => new YearColumn(cell, 0, ""))]
            : throw new InputException([table.Lacks(Columns.Seen, "A fit needs the visits that found nothing, too.")]);
    }
}
