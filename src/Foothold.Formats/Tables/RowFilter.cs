namespace Foothold.Formats.Tables;

/// <summary>One entry of "where": the value that a cell must have. A year also stands for every date in it.</summary>
internal sealed class RowFilter(Table table, int cell, string value)
{
    private readonly string wanted = IdIndex.Loosely(value);
    private readonly int? year = value.Length == 4 ? DateText.CalendarYearIn(value) : null;

    // Only such a heading shows that 44320 or 20190531 is a date.
    private readonly bool holdsDates = table.Headings[cell].Stem.Contains("date", StringComparison.Ordinal);

    public int Cell => cell;

    public bool Passes(string text) =>
        IdIndex.Loosely(text) == wanted
        || (
            year is not null
            && (holdsDates || DateText.IsDate(text))
            && DateText.YearOf(text, table.Spec.IsYearFirst == true) == year
        );
}
