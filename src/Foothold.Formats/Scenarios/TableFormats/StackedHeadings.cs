using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// Surveys are often headed by two rows: years, each merged over several columns, and the visits below them.
/// </summary>
internal static class StackedHeadings
{
    // Fewer visits than this, numbered 1, 2, 1, 2, might be the counts of the first patch.
    private const int FewestSureVisits = 6;

    /// <summary>The layout with the two rows as one, such as "2019 2". Any other layout is left as it is.</summary>
    public static TableLayout Join(TableLayout layout)
    {
        if (layout.HasShapes || layout.HasRowNames)
        {
            return layout;
        }

        List<string[]> top = [];
        using (var rows = layout.Open())
        {
            while (top.Count < layout.TitleRows + 2 && rows.Read())
            {
                top.Add(rows.Cells());
            }
        }

        // Either of the two may have passed for the headings.
        for (var upper = Math.Max(0, layout.TitleRows - 1); upper + 1 < top.Count; upper++)
        {
            if (Joined(top[upper], top[upper + 1]) is { } headings)
            {
                return layout with { TitleRows = upper + 1, UnheadedColumns = null, JoinedHeadings = headings };
            }
        }

        return layout;
    }

    private static string[]? Joined(string[] upper, string[] lower)
    {
        var columns = Stacked(upper, lower);
        var years = columns
            .Where(column => column.IsVisit)
            .GroupBy(column => column.Above, column => column.Below)
            .Select(year => year.ToList())
            .ToList();
        var others = columns.FindAll(column => !column.IsVisit);
        var isStacked =
            years.Count > 1
            && years.Exists(visits => visits.Count > 1)
            && !(columns[0].IsVisit && AreLabels(years))
            && !others.Exists(column => NumberText.Of(column.Below).IsNumber)
            && (AreLabels(years) || AreNumbered(years, others));
        return isStacked ? [.. columns.Select(Join)] : null;
    }

    // A merged cell is saved in the first of its columns. Past the width of the first year, a word is another heading.
    private static List<(string Above, string Below, bool IsVisit)> Stacked(string[] upper, string[] lower)
    {
        var starts = upper.Index().Where(cell => DateText.CalendarYearIn(cell.Item) is not null).ToList();
        var width = starts is [var first, var second, ..] ? second.Index - first.Index : 0;
        List<(string Above, string Below, bool IsVisit)> columns = [];
        for (var cell = 0; width > 0 && cell < Math.Max(upper.Length, lower.Length); cell++)
        {
            var (above, below) = (upper.ElementAtOrDefault(cell) ?? "", lower.ElementAtOrDefault(cell) ?? "");
            var mayBeVisit = cell < starts[^1].Index + width || below.Any(char.IsAsciiDigit);
            var continues = above.Length == 0 && below.Length > 0 && mayBeVisit && columns is [.., { IsVisit: true }];
            above = continues ? columns[^1].Above : above;
            columns.Add((above, below, DateText.CalendarYearIn(above) is not null));
        }

        return columns;
    }

    private static string Join((string Above, string Below, bool IsVisit) column) =>
        column.IsVisit || column.Below.Length == 0 ? $"{column.Above} {column.Below}".Trim() : column.Below;

    private static bool AreLabels(List<List<string>> years) =>
        years.TrueForAll(visits =>
            visits is [""]
            || (
                visits.Distinct().Count() == visits.Count
                && visits.TrueForAll(label => Answers.OfCount(label) is null && !NumberText.IsMissing(label))
                && !visits.TrueForAll(label => NumberText.Of(label).IsNumber)
            )
        );

    // From 1 in each year, or straight through.
    private static bool AreNumbered(List<List<string>> years, List<(string Above, string Below, bool IsVisit)> others)
    {
        static bool Counts(List<string> labels) => labels.Index().All(label => label.Item == $"{label.Index + 1}");

        var all = years.SelectMany(visits => visits).ToList();
        var mayNamePatch = others.Exists(column =>
            column.Below.Length > 0
            && column.Above.Length > 0
            && column.Above != column.Below
            && Heading.Squeeze(column.Above) is not ("year" or "season")
            && Heading.Squeeze(column.Below) is not ("visit" or "survey")
        );
        return (Counts(all) || years.TrueForAll(visits => visits is [""] || Counts(visits)))
            && (!mayNamePatch || all.Count >= FewestSureVisits);
    }
}
