using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.OverlayNG;

namespace Foothold.Formats.Gis;

/// <summary>Finds the parcels that a patch lies in.</summary>
internal sealed class ParcelFinder
{
    private readonly STRtree<int> tree = new();
    private readonly Lazy<IPreparedGeometry>[] outlines;

    public ParcelFinder(IReadOnlyList<Geometry?> parcels)
    {
        outlines =
        [
            .. parcels.Select(outline => new Lazy<IPreparedGeometry>(() =>
                PreparedGeometryFactory.Prepare(Valid(outline!))
            )),
        ];
        for (var i = 0; i < parcels.Count; i++)
        {
            if (parcels[i] is IPolygonal)
            {
                tree.Insert(parcels[i]!.EnvelopeInternal, i);
            }
        }
    }

    /// <summary>Every parcel that holds the whole patch or, failing that, the one that holds the most of it.</summary>
    public int[] Holding(Geometry patch)
    {
        patch = patch is IPolygonal ? Valid(patch) : patch.Centroid;
        var touched = tree.Query(patch.EnvelopeInternal)
            .Where(parcel => outlines[parcel].Value.Intersects(patch))
            .Order()
            .ToArray();
        if (patch is Point)
        {
            return touched;
        }

        var whole = Array.FindAll(touched, parcel => outlines[parcel].Value.Covers(patch));
        if (whole.Length > 0)
        {
            return whole;
        }

        double Overlap(int parcel) =>
            OverlayNGRobust.Overlay(outlines[parcel].Value.Geometry, patch, OverlayNG.INTERSECTION).Area;
        var shares = touched
            .Select(parcel => (Parcel: parcel, Area: Overlap(parcel)))
            .Where(share => share.Area > 0)
            .ToList();
        return shares.Count == 0 ? [] : [shares.MaxBy(share => share.Area).Parcel];
    }

    // Overlays fail on outlines that cross themselves, and where only one of two layers has heights.
    private static Geometry Valid(Geometry shape)
    {
        var flat = new GeometryEditor(GeometryFactory.Floating).Edit(shape, new Flattening());
        return flat.IsValid ? flat : GeometryFixer.Fix(flat);
    }

    private sealed class Flattening : GeometryEditor.CoordinateOperation
    {
        public override Coordinate[] Edit(Coordinate[] coordinates, Geometry geometry) =>
            Array.ConvertAll(coordinates, corner => new Coordinate(corner.X, corner.Y));
    }
}
