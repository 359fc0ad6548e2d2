using Foothold.Formats.Gis.Systems;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace Foothold.Formats.Gis;

/// <summary>Finds the shapes of a layer that another shape lies in or near.</summary>
internal sealed class ShapeIndex
{
    private const double MetresPerDegree = 111_195;

    private readonly STRtree<int> tree = new();
    private readonly Lazy<IPreparedGeometry>[] outlines;
    private readonly double? longitude;

    public ShapeIndex(IReadOnlyList<Geometry?> shapes, bool isLonLat)
    {
        longitude = isLonLat ? shapes.FirstOrDefault(shape => shape is { IsEmpty: false })?.Coordinate.X : null;
        outlines =
        [
            .. shapes.Select(shape => new Lazy<IPreparedGeometry>(() =>
                PreparedGeometryFactory.Prepare(Placed(shape!))
            )),
        ];
        for (var i = 0; i < shapes.Count; i++)
        {
            if (shapes[i] is { IsEmpty: false } shape)
            {
                tree.Insert(Near(shape).EnvelopeInternal, i);
            }
        }
    }

    /// <summary>Every parcel that holds the whole patch or, failing that, the one that holds the most of it.</summary>
    /// <returns>Also the share of the patch that each of them holds.</returns>
    public (int[] Parcels, double Share) Holding(Geometry patch)
    {
        patch = Placed(patch);
        var whole = Array.FindAll(Touching(patch), parcel => outlines[parcel].Value.Covers(patch));
        if (whole.Length > 0 || patch is not IPolygonal)
        {
            return (whole, 1);
        }

        var (largest, piece) = Pieces(patch).OrderByDescending(share => share.Piece.Area).FirstOrDefault();
        return piece is null ? ([], 0) : ([largest], piece.Area / patch.Area);
    }

    /// <summary>The parts of a polygon that lie in each of the layer's polygons.</summary>
    public List<(int Shape, Geometry Piece)> Pieces(Geometry polygon)
    {
        polygon = Placed(polygon);
        var pieces = Touching(polygon)
            .Select(i => (i, Piece: ShapeRepair.Intersection(outlines[i].Value.Geometry, polygon)));
        return [.. pieces.Where(one => one.Piece.Area > 0)];
    }

    /// <summary>The shapes whose middle lies in a polygon.</summary>
    public int[] CentredIn(Geometry polygon)
    {
        var prepared = PreparedGeometryFactory.Prepare(Placed(polygon));
        return
        [
            .. tree.Query(prepared.Geometry.EnvelopeInternal)
                .Where(i => prepared.Covers(outlines[i].Value.Geometry.InteriorPoint)),
        ];
    }

    /// <summary>The nearest shape to a point, with the metres to its edge; null if there is none that near.</summary>
    public (int Shape, double Metres)? Nearest(Point point, double metres)
    {
        var placed = (Point)Near(point);
        var north = longitude is null ? 1 : MetresPerDegree;
        var east = longitude is null ? 1 : MetresPerDegree * Math.Cos(double.DegreesToRadians(point.Y));
        var box = new Envelope(placed.Coordinate);
        box.ExpandBy(metres / east, metres / north);

        double Distance(IPreparedGeometry shape) =>
            shape.Intersects(placed)
                ? 0
                : shape
                    .Geometry.Moved((x, y) => ((x - placed.X) * east, (y - placed.Y) * north))
                    .Distance(new Point(0, 0));

        var near = tree.Query(box).Order().Select(i => (Shape: i, Metres: Distance(outlines[i].Value)));
        return near.Where(one => one.Metres <= metres)
            .OrderBy(one => one.Metres)
            .Cast<(int, double)?>()
            .FirstOrDefault();
    }

    private int[] Touching(Geometry shape) =>
        [
            .. tree.Query(shape.EnvelopeInternal)
                .Where(i => outlines[i].Value is { Geometry: IPolygonal } outline && outline.Intersects(shape))
                .Order(),
        ];

    private Geometry Near(Geometry shape) => longitude is { } middle ? shape.Around(middle) : shape;

    private Geometry Placed(Geometry shape) => ShapeRepair.Valid(Near(shape));
}
