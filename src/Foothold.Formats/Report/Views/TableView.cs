using System.Globalization;

namespace Foothold.Formats.Report;

/// <summary>A table that sorts by any column.</summary>
internal sealed record TableView(string Id, TableHeading[] Headings, TableCell[][] Rows)
{
    // More rows than this scroll inside the table, so that they do not bury the sections below.
    private const int MostRowsInFull = 30;

    public bool IsLong => Rows.Length > MostRowsInFull;

    /// <summary>How many rows there are in all, if only the first are shown.</summary>
    public string? CutFrom { get; init; }

    /// <param name="columns">Null ones are skipped.</param>
    public static TableView Of<T>(
        string id,
        IReadOnlyList<T> items,
        IEnumerable<TableColumn<T>?> columns,
        int most = int.MaxValue
    )
    {
        TableColumn<T>[] shown = [.. columns.OfType<TableColumn<T>>()];
        var headings = Array.ConvertAll(shown, column => new TableHeading(column.Title, column.Class));
        TableCell[][] rows =
        [
            .. items.Take(most).Select(item => Array.ConvertAll(shown, column => column.CellOf(item))),
        ];
        return new TableView(id, headings, rows) { CutFrom = items.Count > most ? $"{items.Count:N0}" : null };
    }

    /// <summary>The length of a bar, in percent.</summary>
    public static string BarOf(double value, double most) =>
        (most > 0 ? 100 * value / most : 0).ToString("0.#", CultureInfo.InvariantCulture);
}

/// <param name="Key">What a numeric column sorts by. Without one, the column is text.</param>
internal sealed record TableColumn<T>(string Title, Func<T, TableCell> Cell, Func<T, double?>? Key = null)
{
    /// <summary>Left out on a narrow screen.</summary>
    public bool Minor { get; init; }

    public string Class => (Key is null ? "text" : "number") + (Minor ? " minor" : "");

    public TableCell CellOf(T item) =>
        Cell(item) with
        {
            Class = Class,
            Key = Key?.Invoke(item)?.ToString(CultureInfo.InvariantCulture),
        };
}

internal sealed record TableHeading(string Title, string Class);

internal sealed record TableCell(string Text)
{
    public string Class { get; init; } = "";

    public string? Key { get; init; }

    /// <summary>The index of the parcel that the cell finds on the map.</summary>
    public int? Parcel { get; init; }

    /// <summary>See <see cref="TableView.BarOf"/>.</summary>
    public string? Bar { get; init; }

    public bool IsMark { get; init; }

    public bool IsStrong { get; init; }

    public string? Remark { get; init; }

    public static implicit operator TableCell(string text) => new(text);
}
