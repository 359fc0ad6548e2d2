namespace Foothold.Core.Landscapes;

/// <summary>Finds the patches near a place without looking at all of them.</summary>
internal sealed class PatchGrid
{
    private readonly Dictionary<(long, long, long), List<int>> cells = [];
    private readonly IReadOnlyList<Patch> patches;
    private readonly double cellSize;

    /// <param name="reach">The greatest distance that will be asked for, in metres.</param>
    public PatchGrid(IReadOnlyList<Patch> patches, double reach)
    {
        this.patches = patches;
        cellSize = Math.Max(reach * 1.001, 1);
        for (var i = 0; i < patches.Count; i++)
        {
            var cell = CellOf(patches[i].Position);
            if (!cells.TryGetValue(cell, out var members))
            {
                cells[cell] = members = [];
            }

            members.Add(i);
        }
    }

    /// <summary>The other patches at most <paramref name="distance"/> from one, in index order.</summary>
    public List<int> Around(int patch, double distance)
    {
        var centre = patches[patch].Position;
        var (x, y, z) = CellOf(centre);
        var found = new List<int>();
        for (var i = 0; i < 27; i++)
        {
            if (cells.TryGetValue((x + (i % 3) - 1, y + (i / 3 % 3) - 1, z + (i / 9) - 1), out var members))
            {
                foreach (var other in members)
                {
                    if (other != patch && centre.DistanceTo(patches[other].Position) <= distance)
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
