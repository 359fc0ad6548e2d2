namespace Foothold.Formats.Tables;

/// <summary>The first rows of a table, by which to judge what its columns hold. The table stays where it is.</summary>
internal sealed class TableSample
{
    private const int MostRows = 1000;
    private const int MostCells = 2_000_000;

    public TableSample(Table table)
    {
        using var again = table.Again();
        var data = new Margins(again, 0);
        while (Rows.Count < MostRows && Rows.Count * table.Headings.Length < MostCells && data.Read())
        {
            Rows.Add([.. table.Headings.Select((_, cell) => again.Rows[cell].ToString())]);
        }
    }

    public List<string[]> Rows { get; } = [];

    /// <summary>Of one column, without those that are missing.</summary>
    public List<string> Values(int cell) =>
        [.. Rows.Select(row => row[cell]).Where(text => !NumberText.IsMissing(text))];

    /// <summary>Whether most rows of a column hold one of some ids.</summary>
    public bool MostlyHolds(int cell, IdIndex ids) =>
        Rows.Count(row => ids.Find(row[cell]) != IdIndex.Unknown) * 2 > Rows.Count;

    /// <summary>Whether a column holds anything but numbers.</summary>
    public bool HoldsNames(int cell) => Values(cell).Exists(text => !NumberText.Of(text).IsNumber);
}
