using System.Runtime.CompilerServices;

namespace Foothold.Core.Cascades;

/// <summary>Draws one of some items in proportion to its weight, in constant time (Walker 1977; Vose 1991).</summary>
internal readonly struct AliasTable
{
    private readonly Cell[] cells;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AliasTable(List<int> items, List<double> weights)
    {
        // Every cell has room for the mean weight. An item that has less is topped up from one that has more.
        var mean = weights.Sum() / weights.Count;
        var (left, light, heavy) = (new double[items.Count], new Stack<int>(items.Count), new Stack<int>());
        cells = new Cell[items.Count];
        for (var i = 0; i < cells.Length; i++)
        {
            (cells[i], left[i]) = (new Cell(0, items[i], items[i]), weights[i] / mean);
            (left[i] < 1 ? light : heavy).Push(i);
        }

        while (heavy.TryPeek(out var donor) && light.TryPop(out var i))
        {
            cells[i] = new Cell((uint)(left[i] * (1L << 32)), items[i], items[donor]);
            if ((left[donor] -= 1 - left[i]) < 1)
            {
                light.Push(heavy.Pop());
            }
        }
    }

    /// <param name="bits">Uniformly random.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ulong bits)
    {
        var cell = cells[((bits >> 32) * (ulong)cells.Length) >> 32];

        // Arithmetic, because a branch here would be mispredicted half of the time.
        var isOwn = (int)(((long)(uint)bits - cell.Share) >> 63);
        return cell.Other ^ ((cell.Own ^ cell.Other) & isOwn);
    }

    /// <param name="Share">Of 2^32: how much of the cell is its own item's.</param>
    private readonly record struct Cell(uint Share, int Own, int Other);
}
