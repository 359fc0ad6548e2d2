using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Foothold.Core.Landscapes;

/// <summary>Finds the patches near a place without looking at all of them.</summary>
internal sealed class PatchGrid
{
    private const int MostWordsOnStack = 4096;

    private readonly Dictionary<(long, long, long), List<int>> cells = [];
    private readonly Position[] positions;
    private readonly double cellSize;
    private readonly bool isFlat;

    /// <param name="reach">The greatest distance that will be asked for, in metres.</param>
    public PatchGrid(Position[] positions, double reach)
    {
        this.positions = positions;
        isFlat = Array.TrueForAll(positions, at => at.Z == 0);
        cellSize = Math.Max(reach * 1.001, 1);
        for (var i = 0; i < positions.Length; i++)
        {
            var cell = CellOf(positions[i]);
            if (!cells.TryGetValue(cell, out var members))
            {
                cells[cell] = members = [];
            }

            members.Add(i);
        }
    }

    /// <summary>The other patches at most <paramref name="distance"/> from one, in index order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Around(int patch, double distance)
    {
        // A bit for each patch puts them in order in less time than sorting.
        var words = (positions.Length + 63) / 64;
        var isNear = words <= MostWordsOnStack ? stackalloc ulong[words] : new ulong[words];
        var centre = positions[patch];
        var (x, y, z) = CellOf(centre);
        var count = 0;
        for (var i = isFlat ? 9 : 0; i < (isFlat ? 18 : 27); i++)
        {
            cells.TryGetValue((x + (i % 3) - 1, y + (i / 3 % 3) - 1, z + (i / 9) - 1), out var members);
            foreach (var other in CollectionsMarshal.AsSpan(members))
            {
                var hit = (other != patch) & (centre.DistanceTo(positions[other]) <= distance) ? 1 : 0;
                isNear[other >> 6] |= (ulong)hit << other;
                count += hit;
            }
        }

        var found = new int[count];
        for (int word = 0, place = 0; place < count; word++)
        {
            for (var bits = isNear[word]; bits != 0; bits &= bits - 1)
            {
                found[place++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }
        }

        return found;
    }

    private (long, long, long) CellOf(Position at) =>
        ((long)Math.Floor(at.X / cellSize), (long)Math.Floor(at.Y / cellSize), (long)Math.Floor(at.Z / cellSize));
}
