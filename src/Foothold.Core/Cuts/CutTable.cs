using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Foothold.Core.Cuts;

/// <summary>
/// The rows of the relaxation, by row and by lot. Row 0 is the constant zero that limits are measured from.
/// </summary>
internal sealed class CutTable
{
    private readonly List<Entry>[] columns;
    private readonly List<Cut> cuts = [];
    private readonly List<int> groups = [];
    private readonly int limitGroup;

    public CutTable(int lots, int groupCount)
    {
        limitGroup = groupCount;
        columns = [.. Enumerable.Range(0, lots).Select(_ => new List<Entry>())];
        Add(new Cut(Cut.Limit, 0, [], [], []));
    }

    public int Count => cuts.Count;

    /// <summary>Each row's group. Limits come after the groups of targets.</summary>
    public ReadOnlySpan<int> Groups => CollectionsMarshal.AsSpan(groups);

    public Cut this[int row] => cuts[row];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Cut cut)
    {
        for (var i = 0; i < cut.Lots.Length; i++)
        {
            columns[cut.Lots[i]].Add(new Entry(cuts.Count, cut.Coefficients[i]));
        }

        cuts.Add(cut);
        groups.Add(cut.Group == Cut.Limit ? limitGroup : cut.Group);
    }

    /// <summary>Keeps these rows, renumbered in the order given.</summary>
    public void Keep(List<int> rows)
    {
        var kept = rows.ConvertAll(row => cuts[row]);
        cuts.Clear();
        groups.Clear();
        Array.ForEach(columns, column => column.Clear());
        kept.ForEach(Add);
    }

    /// <summary>Updates the rows' values for a change in one y, and returns how many it touched.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Shift(int lot, double change, double[] values)
    {
        foreach (var entry in CollectionsMarshal.AsSpan(columns[lot]))
        {
            values[entry.Row] += entry.Coefficient * change;
        }

        return columns[lot].Count;
    }

    private readonly record struct Entry(int Row, double Coefficient);
}
