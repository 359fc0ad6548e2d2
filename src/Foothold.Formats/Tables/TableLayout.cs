namespace Foothold.Formats.Tables;

/// <summary>One way to read a file as a table.</summary>
/// <param name="File">The name for messages, with the sheet or layer where there are several.</param>
/// <param name="Open">Starts again from the first row.</param>
internal sealed record TableLayout(string File, string Description, Func<RowSource> Open)
{
    public char? Separator { get; init; }

    public bool HasShapes { get; init; }

    public string? Crs { get; init; }

    /// <summary>How many rows come before the headings.</summary>
    public int TitleRows { get; init; }

    /// <summary>In place of the row of headings, where the row above it is a part of them.</summary>
    public string[]? JoinedHeadings { get; init; }

    /// <summary>Whether each row starts with a name that has no heading, as R writes tables.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>How many columns a table has whose first row is data. Null if it has headings.</summary>
    public int? UnheadedColumns { get; init; }
}
