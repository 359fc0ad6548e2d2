using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tables;

/// <summary>A cursor over the rows of a file in any format, title rows and headings included.</summary>
internal abstract class RowSource : IDisposable
{
    /// <summary>The number that a spreadsheet or an attribute table shows beside the current row.</summary>
    public int Row { get; protected set; }

    /// <summary>How many cells the current row has.</summary>
    public int Count { get; protected set; }

    /// <summary>How many lines so far were passed over as comments, though they are as wide as a row.</summary>
    public int CommentedRows { get; protected set; }

    public virtual Geometry? Shape => null;

    /// <summary>
    /// A cell without the spaces around it; empty past the end of the row. Valid until the next read.
    /// </summary>
    public abstract ReadOnlySpan<char> this[int cell] { get; }

    /// <summary>
    /// Whether the file stores the cell as a number, so that its decimal mark is a point for certain.
    /// </summary>
    public virtual bool IsNumber(int cell) => false;

    public abstract bool Read();

    public abstract void Dispose();

    public string[] Cells()
    {
        var cells = new string[Count];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = this[i].ToString();
        }

        return cells;
    }

    /// <summary>Removes spaces, and the invisible marks that come with pasted text and joined files.</summary>
    protected static ReadOnlySpan<char> Tidy(ReadOnlySpan<char> text) =>
        text.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim();
}
