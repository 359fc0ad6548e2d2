using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Foothold.Core.Cascades;

/// <summary>Draws one of some items in proportion to its weight, in constant time (Walker 1977; Vose 1991).</summary>
internal readonly struct AliasTable
{
    private const int MostOnStack = 1024;

    private readonly Cell[] cells;

    // Kept beside the reference, so that a draw waits for one read from memory and not two.
    private readonly ulong count;

    public AliasTable(List<int> items, List<double> weights)
    {
        cells = new Cell[items.Count];
        count = (ulong)items.Count;
        Fill(CollectionsMarshal.AsSpan(items), CollectionsMarshal.AsSpan(weights), cells);
    }

    /// <summary>Lays a table out in <paramref name="cells"/>, one for each item. Writes each cell once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(ReadOnlySpan<int> items, ReadOnlySpan<double> weights, Span<Cell> cells)
    {
        var mean = 0.0;
        foreach (var weight in weights)
        {
            mean += weight;
        }

        mean /= weights.Length;

        // Every cell has room for the mean weight. An item that has less is topped up from one that has more.
        var left = items.Length <= MostOnStack ? stackalloc double[items.Length] : new double[items.Length];

        // Two stacks in one array: the light items from its start, and the heavy ones from its end.
        var stacks = items.Length <= MostOnStack ? stackalloc int[items.Length] : new int[items.Length];
        var light = 0;
        var heavy = stacks.Length;
        for (var i = 0; i < cells.Length; i++)
        {
            left[i] = weights[i] / mean;
            stacks[left[i] < 1 ? light++ : --heavy] = i;
        }

        while (heavy < stacks.Length && light > 0)
        {
            var donor = stacks[heavy];
            var i = stacks[--light];
            cells[i] = new Cell((uint)(left[i] * (1L << 32)), items[i], items[donor]);
            left[donor] -= 1 - left[i];
            if (left[donor] < 1)
            {
                stacks[light++] = stacks[heavy++];
            }
        }

        foreach (var full in light > 0 ? stacks[..light] : stacks[heavy..])
        {
            cells[full] = new Cell(0, items[full], items[full]);
        }
    }

    /// <param name="bits">Uniformly random.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Draw(ulong bits) => cells[((bits >> 32) * count) >> 32].Draw((uint)bits);

    /// <param name="Share">Of 2^32: how much of the cell is its own item's.</param>
    public readonly record struct Cell(uint Share, int Own, int Other)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Draw(uint bits)
        {
            // Arithmetic, because a branch here would be mispredicted half of the time.
            var isOwn = (int)(((long)bits - Share) >> 63);
            return Other ^ ((Own ^ Other) & isOwn);
        }
    }
}
