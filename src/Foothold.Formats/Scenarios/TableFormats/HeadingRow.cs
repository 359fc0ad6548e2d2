using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// Finds the row of headings below any titles: the first with the best score, or else the first of the fullest.
/// </summary>
internal static class HeadingRow
{
    public const int MostTitleRows = 50;

    /// <returns>The layout with its titles skipped, and a rank by which to compare it with other layouts.</returns>
    public static (TableLayout Layout, (int Score, int Cells) Rank) Find(TableLayout layout, Func<string[], int> score)
    {
        var top = new List<string[]>();
        using var rows = layout.Open();
        try
        {
            while (top.Count <= MostTitleRows && rows.Read())
            {
                top.Add(rows.Cells());
            }
        }
        catch (InputException) when (top.Exists(row => score(row) > 0))
        {
            // Reading the rows will report it, if this layout is the one.
        }

        var ranks = top.Select(
                (row, i) =>
                    score(row) is > 0 and var points && !(points == 1 && FollowsHeadings(top, i))
                        ? (points, 0)
                        : (0, Filled(row))
            )
            .ToList();
        var best = ranks.DefaultIfEmpty().Max();
        var at = Math.Max(0, ranks.IndexOf(best));
        if (best.Item1 == 0 && at < top.Count && IsData(top[at], top.ElementAtOrDefault(at + 1)))
        {
            // A row of data with empty cells is no title.
            while (at > 0 && Filled(top[at - 1]) > 1 && IsData(top[at - 1], top[at]))
            {
                at--;
            }

            return (layout with { TitleRows = at, UnheadedColumns = top.Max(row => row.Length) }, best);
        }

        var data = top.Skip(at + 1).Where(row => row.Length > 1).ToList();
        var isWiderThanHeadings =
            data.Count > 0 && data.TrueForAll(row => row.Length == top[at].Length + 1 && row[^1].Length > 0);
        return (
            layout with
            {
                TitleRows = at,
                HasRowNames = layout.Separator is '\t' or ' ' && isWiderThanHeadings,
            },
            best
        );
    }

    // R and pandas leave the heading of the rows' names empty.
    private static int Filled(string[] row) =>
        row is ["", _, ..] && row.Skip(1).All(cell => cell.Length > 0 && !IsNumber(cell))
            ? row.Length
            : row.Count(cell => cell.Length > 0);

    private static bool IsNumber(string cell) => NumberText.Of(cell).IsNumber;

    // A cell of data can read like a heading, such as "north" or "present".
    private static bool FollowsHeadings(List<string[]> rows, int row) =>
        rows[row].Any(IsNumber)
        && rows.Take(row).Any(above => Filled(above) >= Filled(rows[row]) && !above.Any(IsNumber));

    // It has numbers, and wherever the next row has them.
    private static bool IsData(string[] row, string[]? next) =>
        row.Any(IsNumber)
        && row.Zip(next ?? row)
            .All(cells => IsNumber(cells.First) || !IsNumber(cells.Second) || IsGap(cells.First, row));

    // An empty first cell is the corner of a matrix.
    private static bool IsGap(string cell, string[] row) =>
        cell == "Inf" || (NumberText.IsMissing(cell) && (cell.Length > 0 || row[0].Length > 0));
}
