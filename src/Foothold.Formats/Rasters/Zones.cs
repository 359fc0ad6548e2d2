using Foothold.Formats.Inputs;
using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;

namespace Foothold.Formats.Rasters;

/// <summary>A raster whose cells hold the number of their patch, as Circuitscape and Graphab keep patches.</summary>
internal static class Zones
{
    /// <summary>
    /// Whether every number is whole and its cells touch each other, which a raster of amounts would not do.
    /// </summary>
    public static bool AreNumberedPatches(Raster raster)
    {
        var (grid, values) = (raster.Grid, raster.Values);
        var reached = new bool[values.Length];
        HashSet<double> numbers = [];
        var cells = 0;
        for (var first = 0; first < values.Length; first++)
        {
            if (reached[first] || values[first] is 0 or double.NaN)
            {
                continue;
            }

            if (!double.IsInteger(values[first]) || !numbers.Add(values[first]) || numbers.Count > Limits.Rows)
            {
                return false;
            }

            var waiting = new Stack<int>([first]);
            for (reached[first] = true; waiting.TryPop(out var cell); cells++)
            {
                var (row, column) = Math.DivRem(cell, grid.Columns);
                for (var around = 0; around < 9; around++)
                {
                    var next = grid.CellAt(column + (around % 3) - 1, row + (around / 3) - 1);
                    if (next >= 0 && !reached[next] && values[next] == values[first])
                    {
                        reached[next] = true;
                        waiting.Push(next);
                    }
                }
            }
        }

        return numbers.Count > 1 && cells > numbers.Count;
    }

    /// <summary>Each number but 0, in rising order, with the outline of its cells.</summary>
    public static IEnumerable<(double Number, Geometry Outline)> Outlines(Raster raster)
    {
        var (grid, values) = (raster.Grid, raster.Values);
        SortedDictionary<double, List<(int Cell, int Length)>> runs = [];
        var count = 0;
        for (var cell = 0; cell < values.Length; cell++)
        {
            var first = cell;
            while ((cell + 1) % grid.Columns != 0 && values[cell + 1] == values[first])
            {
                cell++;
            }

            if (values[first] is not (0 or double.NaN))
            {
                runs.TryAdd(values[first], []);
                runs[values[first]].Add((first, cell + 1 - first));
                if (++count > Limits.Vertices / 4)
                {
                    throw Limits.Exceeded(
                        raster.File,
                        Phrases.Count(Limits.Vertices, "corner point"),
                        "Coarsen the raster."
                    );
                }
            }
        }

        return runs.Select(zone =>
        {
            var whole = OverlayNGRobust.Union(zone.Value.Select(run => grid.ShapeOf(run.Cell, run.Length)));
            return (zone.Key, DouglasPeuckerSimplifier.Simplify(whole, 0));
        });
    }
}
