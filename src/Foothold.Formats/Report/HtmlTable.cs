namespace Foothold.Formats.Report;

/// <summary>A column of a report's table.</summary>
/// <param name="Key">What a numeric column sorts by. Without one, the column is text.</param>
internal sealed record Column<T>(string Title, Func<T, Html> Cell, Func<T, double?>? Key = null)
{
    /// <summary>Left out on a narrow screen.</summary>
    public bool Minor { get; init; }
}

internal static class HtmlTable
{
    // More rows than this scroll inside the table, so that they do not bury the sections below.
    private const int MostRowsInFull = 30;

    /// <summary>A table that sorts by any column. Null columns are skipped.</summary>
    public static Html Of<T>(string id, IEnumerable<T> rows, IEnumerable<Column<T>?> columns)
    {
        Column<T>[] shown = [.. columns.OfType<Column<T>>()];
        T[] items = [.. rows];
        static string Class(Column<T> column) => (column.Key is null ? "text" : "number") + (column.Minor ? " minor" : "");
        Html Cell(Column<T> column, T row) =>
            $"""<td class="{Class(column)}"{(column.Key?.Invoke(row) is { } key ? Html.Of($" data-key=\"{key}\"") : null)}>{column.Cell(row)}</td>""";
        return $"""
            <div class="scroll{(items.Length > MostRowsInFull ? " long" : "")}" style="max-width:{shown.Length * 200}px"><table id="{id}" class="sortable">
            <thead><tr>{Html.Each(shown, column => $"""<th scope="col" class="{Class(column)}"><button type="button">{column.Title}</button></th>""")}</tr></thead>
            <tbody>
            {Html.Each(items, row => $"<tr>{Html.Each(shown, column => Cell(column, row))}</tr>\n")}</tbody>
            </table></div>
            """;
    }

    /// <summary>A bar as long as <paramref name="value"/> is a share of <paramref name="most"/>.</summary>
    public static Html Bar(double value, double most) => $"""<span class="bar"><i style="width:{(most > 0 ? 100 * value / most : 0):0.#}%"></i></span>""";
}
