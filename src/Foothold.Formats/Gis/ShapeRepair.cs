using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Foothold.Formats.Gis;

/// <summary>Makes of a faulty polygon what a map shows of it, so that it can be measured and overlaid.</summary>
internal static class ShapeRepair
{
    /// <summary>For <see cref="FromRings"/>, which compares every ring with every other.</summary>
    public const int MostRings = 500;

    /// <summary>Overlays also fail where only one of two layers has heights, so those are dropped.</summary>
    public static Geometry Valid(Geometry shape)
    {
        if (shape.Coordinate is { Z: not double.NaN })
        {
            shape = new GeometryEditor(GeometryFactory.Floating).Edit(shape, new Flattening());
        }

        return shape is not IPolygonal || shape.IsRectangle || shape.IsValid ? shape : GeometryFixer.Fix(shape);
    }

    /// <summary>
    /// A shapefile marks a hole only by winding against the ring around it, and some programs wind all rings the wrong
    /// way.
    /// </summary>
    public static Geometry FromRings(IReadOnlyList<LinearRing> rings)
    {
        var areas = rings
            .Select(ring => (Ring: ring, Area: Valid(new Polygon(ring))))
            .OrderByDescending(one => one.Area.Area)
            .ToList();
        var whole = (Geometry)Polygon.Empty;
        List<(LinearRing Ring, Geometry Area, bool IsHole)> placed = [];
        foreach (var (ring, area) in areas.Where(one => !one.Area.IsEmpty))
        {
            var around = placed.FindLastIndex(outer => outer.Area.Covers(area));
            var isHole = around >= 0 && !placed[around].IsHole && placed[around].Ring.IsCCW != ring.IsCCW;
            placed.Add((ring, area, isHole));
            whole = OverlayNGRobust.Overlay(whole, area, isHole ? OverlayNG.DIFFERENCE : OverlayNG.UNION);
        }

        return whole;
    }

    public static Geometry Union(IEnumerable<Geometry> shapes) => OverlayNGRobust.Union(shapes.Select(Valid));

    /// <summary>What two valid polygons share, without the lines and points in which they only touch.</summary>
    public static Geometry Intersection(Geometry one, Geometry other) =>
        GeometryFactory.Floating.BuildGeometry(
            PolygonExtracter.GetPolygons(OverlayNGRobust.Overlay(one, other, OverlayNG.INTERSECTION))
        );

    private sealed class Flattening : GeometryEditor.CoordinateOperation
    {
        public override Coordinate[] Edit(Coordinate[] coordinates, Geometry geometry) =>
            Array.ConvertAll(coordinates, corner => new Coordinate(corner.X, corner.Y));
    }
}
