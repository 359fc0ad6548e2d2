namespace Foothold.Core.Cuts;

/// <summary>Everything that a pivot changes, so that a trial can be undone by copying it back.</summary>
/// <remarks>
/// Each group's worth is set by one of its rows, its key. Every other tight row is "working": it ties a key to
/// itself, or is a limit, and fixes one fractional ("free") lot. Only that small system needs an inverse.
/// </remarks>
internal sealed class SimplexBasis(int lots, int groups)
{
    public double[] Point { get; } = new double[lots];

    /// <summary>Reduced costs, by lot.</summary>
    public double[] Slopes { get; } = new double[lots];

    /// <summary>Each lot's place in <see cref="Free"/>, or -1.</summary>
    public int[] Places { get; } = [.. Enumerable.Repeat(-1, lots)];

    public int[] Free { get; } = new int[lots + 1];

    public int[] Working { get; } = new int[lots + 1];

    /// <summary>By group; the last is row 0, for the limits.</summary>
    public int[] Keys { get; } = new int[groups + 1];

    /// <summary>By row: its right-hand side at the point.</summary>
    public double[] Values { get; private set; } = [];

    /// <summary>By row.</summary>
    public double[] Duals { get; private set; } = [];

    public BasisInverse Inverse { get; } = new();

    public int Size => Inverse.Size;

    /// <summary>Pivots since the inverse was last computed afresh.</summary>
    public int Age { get; set; }

    public void Reserve(int rows)
    {
        if (rows > Values.Length)
        {
            Values = [.. Values, .. new double[rows]];
            Duals = [.. Duals, .. new double[rows]];
        }
    }

    public void CopyTo(SimplexBasis other, int rows)
    {
        other.Reserve(rows);
        Point.CopyTo(other.Point, 0);
        Slopes.CopyTo(other.Slopes, 0);
        Places.CopyTo(other.Places, 0);
        Free.CopyTo(other.Free, 0);
        Working.CopyTo(other.Working, 0);
        Keys.CopyTo(other.Keys, 0);
        Array.Copy(Values, other.Values, rows);
        Array.Copy(Duals, other.Duals, rows);
        Inverse.CopyTo(other.Inverse);
        other.Age = Age;
    }
}
