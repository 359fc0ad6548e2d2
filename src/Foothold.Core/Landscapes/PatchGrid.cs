using System.Runtime.CompilerServices;

namespace Foothold.Core.Landscapes;

/// <summary>Finds the patches near a place without looking at all of them.</summary>
internal sealed class PatchGrid
{
    private readonly Dictionary<(long, long, long), List<int>> cells = [];
    private readonly Position[] positions;
    private readonly double cellSize;

    /// <param name="reach">The greatest distance that will be asked for, in metres.</param>
    public PatchGrid(Position[] positions, double reach)
    {
        this.positions = positions;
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
    public List<int> Around(int patch, double distance)
    {
        var centre = positions[patch];
        var (x, y, z) = CellOf(centre);
        var found = new List<int>();
        for (var i = 0; i < 27; i++)
        {
            if (cells.TryGetValue((x + (i % 3) - 1, y + (i / 3 % 3) - 1, z + (i / 9) - 1), out var members))
            {
                foreach (var other in members)
                {
                    if (other != patch && centre.DistanceTo(positions[other]) <= distance)
                    {
                        found.Add(other);
                    }
                }
            }
        }

        found.Sort();
        return found;
    }

    private (long, long, long) CellOf(Position at) =>
        ((long)Math.Floor(at.X / cellSize), (long)Math.Floor(at.Y / cellSize), (long)Math.Floor(at.Z / cellSize));
}
