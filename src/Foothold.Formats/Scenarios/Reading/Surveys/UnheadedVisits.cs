using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Surveys;

/// <summary>Columns with no heading that look like further visits, and are not read.</summary>
internal static class UnheadedVisits
{
    public static void Warn(Table table, IReadOnlyList<SpareColumn> spare, ReadLog log)
    {
        var unheaded = spare
            .Where(column =>
                YearColumns.IsUnheaded(column.Heading)
                && (column.Cell > 0 ? column.HoldsCounts : Answers.AreYesAndNo(column.Values))
            )
            .ToList();
        if (unheaded.Count > 0)
        {
            log.Warn(
                $"{table.File}: nothing was read from {Phrases.Count(unheaded.Count, "column")} with no heading "
                    + $"(number {Phrases.Some(unheaded.ConvertAll(column => $"{column.Cell + 1}"))}). "
                    + "If they are visits, give each a heading."
            );
        }
    }
}
