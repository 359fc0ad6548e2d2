using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>
/// Repeat visits in a table: as columns such as visit1 to visit3, or as dated rows. One find is enough.
/// </summary>
internal static partial class RepeatVisits
{
    private const string Prefix = "visit ";

    /// <summary>Whether its rows are dated, so that a patch may have several.</summary>
    public static bool HasYearColumn(Table table) =>
        table.Headings.Any(heading => Columns.SurveyYear.Ranks.Any(rank => rank.Contains(heading.Stem)));

    public static IEnumerable<(Column Column, int Cell)> FindColumns(Table table)
    {
        var numbered = table.Headings.Select((heading, cell) => (Match: Numbered().Match(heading.Stem), Cell: cell));
        var series = numbered
            .Where(one => one.Match.Success)
            .GroupBy(one => one.Match.Groups[1].Value)
            .Where(same => same.Count() > 1)
            .ToList();
        if (series is not [var visits] || table.Spec.Columns.ContainsKey("occupied") || !table.HasHeadings)
        {
            return [];
        }

        var columns = visits.Select((one, place) => (Column: Column.Of($"{Prefix}{place + 1}"), one.Cell));
        return [.. columns.Select(visit => (visit.Column, table.Take(visit.Cell, visit.Column)))];
    }

    /// <summary>Puts a column of occupancy in their place, unless they hold something else, such as dates.</summary>
    public static Records MergeColumns(Records records, IReadOnlyList<Column> columns, ReadLog log)
    {
        var visits = records
            .Fields.Values.Where(field => field.Column.Name.StartsWith(Prefix, StringComparison.Ordinal))
            .ToList();
        var others = records.Without(visits.Select(visit => visit.Column));
        var unheard = new ReadLog();
        var read = unheard.Attempt(() => visits.ConvertAll(visit => visit.Flags(unheard)));
        if (unheard.HasProblems || read.Value is not [_, ..] flags)
        {
            return others;
        }

        var occupied = columns.First(column => column.Name == "occupied");
        var headings = $"{visits[0].Heading.Text} to {visits[^1].Heading.Text}";
        var merged = visits[0] with
        {
            Column = occupied,
            Heading = Heading.Of(headings),
            Cells = [.. records.Rows.Select((row, i) => new Cell($"{flags.Max(visit => visit[i])}", row))],
        };
        log.Notes.Add(
            $"{records.File}: the columns {Phrases.Safe(headings)} were taken for repeat visits, "
                + "of which one sighting is enough."
        );
        return others.With(merged);
    }

    [GeneratedRegex("^(visit|survey|occasion|obs|rep|replicate|check|round|det|detection|seen|count|occ|y)[0-9]{1,2}$")]
    private static partial Regex Numbered();
}
