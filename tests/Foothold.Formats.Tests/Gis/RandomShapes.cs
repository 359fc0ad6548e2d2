using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Gis;

internal static class RandomShapes
{
    /// <summary>
    /// A valid shape within a grid: upright, on the cells' edges, jagged, with a hole or in two parts.
    /// </summary>
    public static Geometry InCells(Random random, int columns, int rows)
    {
        var (x, y) = (columns * (0.3 + (0.4 * random.NextDouble())), rows * (0.3 + (0.4 * random.NextDouble())));
        var reach = Math.Min(Math.Min(x, columns - x), Math.Min(y, rows - y));
        double Length() => reach * (0.6 + (0.39 * random.NextDouble()));
        var box = new Envelope(x - Length(), x + Length(), y - Length(), y + Length());
        var outline = random.Next(3) switch
        {
            0 => Shape(box),
            1 => Shape(
                new Envelope(Math.Floor(box.MinX), Math.Ceiling(box.MaxX), Math.Floor(box.MinY), Math.Ceiling(box.MaxY))
            ),
            _ => Star(x, y, random.Next(5, 12), Length),
        };
        return random.Next(3) switch
        {
            0 => outline,
            1 => outline.Difference(Star(x, y, 4, () => Length() / 3)),
            _ => outline.Difference(Shape(new Envelope(x - (reach / 9), x + (reach / 9), 0, rows))),
        };
    }

    private static Geometry Shape(Envelope box) => GeometryFactory.Floating.ToGeometry(box);

    private static Polygon Star(double x, double y, int points, Func<double> length)
    {
        Coordinate Corner(int point)
        {
            var (sine, cosine) = Math.SinCos(Math.Tau * point / points);
            var far = length();
            return new(x + (far * cosine), y + (far * sine));
        }

        Coordinate[] corners = [.. Enumerable.Range(0, points).Select(Corner)];
        return new Polygon(new LinearRing([.. corners, corners[0]]));
    }
}
