using System.Runtime.CompilerServices;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>
/// Turns the ids in links and cascades into indices of the landscape, which lacks the patches that were skipped.
/// </summary>
internal sealed class PatchIds
{
    /// <summary>For a patch that was skipped, or an id that was refused.</summary>
    public const int None = -1;
    private readonly IdIndex rows;
    private readonly int[] indices;
    private readonly IReadOnlyList<string> ids;
    private readonly string file;

    public PatchIds(Records patches, DroppedRows dropped)
    {
        rows = new IdIndex(patches.Ids);
        ids = patches.Ids;
        file = patches.File;
        var next = 0;
        indices = [.. Enumerable.Range(0, patches.Count).Select(row => dropped.Contains(row) ? None : next++)];
        Outside = next;
    }

    /// <summary>One more than the last patch. See <see cref="Core.Landscapes.Landscape.WithOutside"/>.</summary>
    public int Outside { get; }

    /// <summary>The rows of the patches table, skipped ones included.</summary>
    public int Count => indices.Length;

    public string IdOf(int row) => ids[row];

    public bool Knows(ReadOnlySpan<char> id) => RowOf(id) != IdIndex.Unknown;

    /// <summary>
    /// The row of the patches table, skipped or not. R puts an X before a heading that starts with a digit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowOf(ReadOnlySpan<char> id) =>
        rows.Find(id) is var row && row == IdIndex.Unknown && id is ['X', >= '0' and <= '9', ..]
            ? rows.Find(id[1..])
            : row;

    /// <summary>The patch named in a cell of the table's current row.</summary>
    public int In(Table table, int cell, ReadLog log) => In(table, cell, table.Rows[cell], log);

    /// <summary>For a caller that has the cell's text already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int In(Table table, int cell, ReadOnlySpan<char> id, ReadLog log)
    {
        var row = RowOf(id);
        if (row == IdIndex.Unknown)
        {
            log.Refuse(
                table.File,
                table.Place(cell),
                $"There is no patch {Phrases.Quote(id)} in {file}.",
                "Use the ids of the patches table."
            );
        }

        return At(row);
    }

    public int At(int row) => row == IdIndex.Unknown ? None : indices[row];
}
