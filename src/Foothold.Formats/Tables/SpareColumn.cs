namespace Foothold.Formats.Tables;

/// <summary>A column that nothing has taken, and what it holds, in case that changes what the rows mean.</summary>
internal sealed class SpareColumn(int cell, Heading heading)
{
    private const int MostValues = 1000;
    private const int LongestValue = 100;

    // Of all spare columns together. Rows past it are not looked at.
    private const int MostCells = 30_000_000;
    private const short Missing = -1;

    private readonly Dictionary<string, short> codes = [];
    private readonly List<short> byRow = [];
    private int room;

    public int Cell => cell;

    public Heading Heading => heading;

    /// <summary>Each value once, missing ones aside. Only the first of them, unless <see cref="IsWhole"/>.</summary>
    public List<string> Values { get; } = [];

    /// <summary>False once it has shown too many values, or too long a one, to be a column of kinds.</summary>
    public bool IsWhole { get; private set; } = true;

    /// <summary>How many rows it has kept.</summary>
    public int Count => byRow.Count;

    /// <summary>It has values, and each is a count or a yes or no.</summary>
    public bool HoldsCounts => Values.Count > 0 && Values.TrueForAll(text => Answers.OfCount(text) is not null);

    /// <summary>Empty where the value is missing, or was not kept.</summary>
    public string this[int row] => row < Count && byRow[row] != Missing ? Values[byRow[row]] : "";

    /// <summary>Call it once every column that is wanted has been taken.</summary>
    public static List<SpareColumn> Of(Table table)
    {
        var free = table.Free();
        return free.ConvertAll(cell => new SpareColumn(cell, table.Headings[cell]) { room = MostCells / free.Count });
    }

    /// <summary>Keeps its cell of the current row.</summary>
    public void Observe(RowSource rows)
    {
        if (!IsWhole || Count >= room)
        {
            return;
        }

        var text = rows[cell];
        if (codes.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var code))
        {
            byRow.Add(code);
        }
        else if (Values.Count == MostValues || text.Length > LongestValue)
        {
            IsWhole = false;
        }
        else
        {
            byRow.Add(CodeOf(text.ToString()));
        }
    }

    private short CodeOf(string text)
    {
        if (NumberText.IsMissing(text))
        {
            return codes[text] = Missing;
        }

        Values.Add(text);
        return codes[text] = (short)(Values.Count - 1);
    }
}
