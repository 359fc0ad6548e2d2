namespace Foothold.Formats.Scenarios.Reading.Rows;

/// <summary>The rows of a table that are incomplete, and so are left out of the landscape. Immutable.</summary>
internal sealed class DroppedRows
{
    private readonly HashSet<int> rows;

    private DroppedRows(HashSet<int> rows) => this.rows = rows;

    public static DroppedRows None { get; } = new([]);

    public bool Contains(int row) => rows.Contains(row);

    public DroppedRows And(IEnumerable<int> more) => new([.. rows, .. more]);

    /// <summary>The other rows, in order.</summary>
    public List<int> KeptOf(Records records) => [.. Enumerable.Range(0, records.Count).Where(row => !Contains(row))];
}
