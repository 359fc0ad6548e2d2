using System.Runtime.CompilerServices;

namespace Foothold.Formats.Rasters;

/// <summary>
/// Dijkstra's search over a raster of resistances. A step to one of the eight neighbours costs its length in metres
/// times the mean resistance of the two cells, and cells with no data cannot be entered. For one thread.
/// </summary>
internal sealed class LeastCostPaths
{
    private readonly Raster resistance;
    private readonly double[][] stepLengths;
    private readonly float[] costs;
    private readonly List<int> touched = [];
    private readonly PriorityQueue<int, float> waiting = new();

    public LeastCostPaths(Raster resistance, GridPlacement placement)
    {
        this.resistance = resistance;
        costs = new float[resistance.Values.Length];
        Array.Fill(costs, float.PositiveInfinity);

        // Measured down the middle: in degrees or on a Mercator map, the size of a cell changes from row to row.
        var middle = resistance.Grid.Columns / 2.0;
        double Length(int row, int step) =>
            placement
                .PositionOf(middle, row + 0.5)
                .DistanceTo(placement.PositionOf(middle + (step % 3) - 1, row + (step / 3) - 0.5));
        stepLengths =
        [
            .. Enumerable
                .Range(0, resistance.Grid.Rows)
                .Select(row => Enumerable.Range(0, 9).Select(step => Length(row, step)).ToArray()),
        ];
    }

    /// <summary>
    /// Visits the cells from the nearest on, until the cost passes the reach or the visitor has had enough.
    /// </summary>
    /// <param name="visit">Takes a cell and its cost, and says whether to go on.</param>
    /// <returns>How many cells were visited.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Search(int start, double reach, Func<int, double, bool> visit)
    {
        var (grid, values) = (resistance.Grid, resistance.Values);
        var visited = 0;
        Offer(start, 0);
        while (waiting.TryDequeue(out var cell, out var cost) && cost <= reach)
        {
            if (cost > costs[cell])
            {
                continue;
            }

            visited++;
            if (!visit(cell, cost))
            {
                break;
            }

            var (row, column) = Math.DivRem(cell, grid.Columns);
            for (var step = 0; step < 9; step++)
            {
                var next = grid.CellAt(column + (step % 3) - 1, row + (step / 3) - 1);
                if (next >= 0)
                {
                    Offer(next, (float)(cost + (stepLengths[row][step] * (values[cell] + values[next]) / 2)));
                }
            }
        }

        touched.ForEach(cell => costs[cell] = float.PositiveInfinity);
        touched.Clear();
        waiting.Clear();
        return visited;
    }

    // A cost of NaN, through a cell with no data, is never lower.
    private void Offer(int cell, float cost)
    {
        if (cost < costs[cell])
        {
            if (float.IsPositiveInfinity(costs[cell]))
            {
                touched.Add(cell);
            }

            costs[cell] = cost;
            waiting.Enqueue(cell, cost);
        }
    }
}
