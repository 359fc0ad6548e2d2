using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Foothold.Formats.Rasters;

/// <summary>Finds how much of each cell of a grid a polygon covers, exactly.</summary>
internal static class Coverage
{
    // Less is rounding, along an edge that follows the grid.
    private const double Least = 1e-6;

    /// <param name="shape">Valid polygons, in columns and rows.</param>
    /// <returns>The cells of the grid that it touches, each with its covered share.</returns>
    public static List<(int Cell, double Share)> Of(Geometry shape, Grid grid)
    {
        var box = shape.EnvelopeInternal.Intersection(new Envelope(0, grid.Columns, 0, grid.Rows));
        if (box.IsNull || !double.IsFinite(shape.Area))
        {
            return [];
        }

        var window = new Window((int)box.MinX, (int)box.MinY, (int)Math.Ceiling(box.MaxX), (int)Math.Ceiling(box.MaxY));
        foreach (var polygon in PolygonExtracter.GetPolygons(shape).Cast<Polygon>())
        {
            foreach (var ring in polygon.Holes.Prepend(polygon.Shell))
            {
                // IsCCW looks at one corner only, which rounding can turn the other way.
                var isAnticlockwise = Area.OfRingSigned(ring.CoordinateSequence) < 0;
                var sign = isAnticlockwise == ReferenceEquals(ring, polygon.Shell) ? -1 : 1;
                foreach (var (from, to) in ring.Coordinates.Zip(ring.Coordinates.Skip(1)))
                {
                    window.AddEdge(from, to, sign);
                }
            }
        }

        return window.Shares(grid.Columns);
    }

    /// <summary>
    /// An edge adds its height to every cell on its right, or takes it away. Only the changes from cell to cell are
    /// stored, and a running sum along each row gives the shares.
    /// </summary>
    private sealed class Window(int left, int top, int right, int bottom)
    {
        private readonly double[,] changes = new double[bottom - top, right - left + 2];

        public void AddEdge(Coordinate from, Coordinate to, int sign)
        {
            var (upper, lower) = from.Y < to.Y ? (from, to) : (to, from);
            var slope = (lower.X - upper.X) / (lower.Y - upper.Y);
            sign *= Math.Sign(to.Y - from.Y);
            for (var row = (int)Math.Max(top, upper.Y); sign != 0 && row < Math.Min(bottom, lower.Y); row++)
            {
                var (begin, end) = (Math.Max(row, upper.Y), Math.Min(row + 1, lower.Y));
                var (one, other) = (upper.X + (slope * (begin - upper.Y)), upper.X + (slope * (end - upper.Y)));
                AddPiece(row - top, Math.Min(one, other) - left, Math.Max(one, other) - left, sign * (end - begin));
            }
        }

        public List<(int Cell, double Share)> Shares(int columns)
        {
            List<(int, double)> shares = [];
            for (var row = top; row < bottom; row++)
            {
                var share = 0.0;
                for (var column = left; column < right; column++)
                {
                    share += changes[row - top, column - left];
                    if (share > Least)
                    {
                        shares.Add(((row * columns) + column, share > 1 - Least ? 1 : share));
                    }
                }
            }

            return shares;
        }

        // The piece of an edge within one row, from its west end to its east.
        private void AddPiece(int row, double west, double east, double height)
        {
            var width = right - left;
            var before = 0.0;
            for (
                var column = (int)Math.Clamp(west, 0, width);
                column <= Math.Min(width, Math.Max(0, east) + 1);
                column++
            )
            {
                var covered = height * (AreaUpTo(column + 1, west, east) - AreaUpTo(column, west, east));
                changes[row, column] += covered - before;
                before = covered;
            }
        }

        // The area between a piece of height 1 and an upright line, where that is to its east.
        private static double AreaUpTo(double x, double west, double east)
        {
            if (x >= east)
            {
                return x - ((west + east) / 2);
            }

            return x <= west ? 0 : (x - west) * (x - west) / (2 * (east - west));
        }
    }
}
