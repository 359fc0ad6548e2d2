using System.Text.Json.Nodes;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Core.Validation;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Simplify;
using static Foothold.Formats.Report.ReportData;

namespace Foothold.Formats.Report;

/// <summary>
/// The map's data, in whole units on a plane with y downwards, and with outlines thinned to keep the file small.
/// </summary>
internal sealed class MapLayers
{
    private const double UnitsAcross = 1_000_000;
    private const double MetresPerDegree = 111_195;
    private const int PointsKeptFine = 200_000;

    // Four corners, and the first again.
    private const int CellPoints = 5;
    private readonly bool isLonLat;
    private readonly double firstLongitude;
    private readonly Envelope extent = new();
    private readonly double eastScale;
    private readonly double unit;
    private readonly double tolerance;

    private MapLayers(Geography geography)
    {
        Geometry[] shapes =
        [
            .. geography.Patches.Concat(geography.Parcels.OfType<Geometry>()).Where(shape => !shape.IsEmpty),
        ];
        isLonLat = geography.IsLonLat;
        firstLongitude = shapes.FirstOrDefault()?.Coordinate.X ?? 0;
        foreach (var box in shapes.Select(shape => shape.EnvelopeInternal))
        {
            extent.ExpandToInclude(East(box.MinX), box.MinY);
            extent.ExpandToInclude(East(box.MaxX), box.MaxY);
        }

        // Degrees are drawn true to scale at the middle latitude.
        eastScale = isLonLat ? Math.Cos(double.DegreesToRadians((extent.MinY + extent.MaxY) / 2)) : 1;
        unit = Math.Max(Math.Max(extent.Width * eastScale, extent.Height), isLonLat ? 0.0001 : 10) / UnitsAcross;
        tolerance = 40 * Math.Clamp(shapes.Sum(shape => (double)shape.NumPoints) / PointsKeptFine, 1, 8);
    }

    /// <summary>Null where there is nothing to draw.</summary>
    /// <param name="tables">Null before there is a plan.</param>
    public static JsonObject? Of(Scenario scenario, ResultTables? tables = null, Appraisal? appraisal = null)
    {
        if (scenario.Geography is not { } geography)
        {
            return null;
        }

        var (patches, parcels) = scenario.Landscape;
        var map = new MapLayers(geography);
        var chosen = tables?.Chosen.ToHashSet() ?? [];
        var patchesOf = tables?.PatchesOf ?? scenario.Landscape.PatchesByParcel();
        var gains = appraisal?.NearMisses.ToDictionary(miss => miss.Parcel, miss => miss.Gain) ?? [];
        var places = geography.Patches.Select(shape => map.Project(PlaceOf(shape) ?? map.extent.Centre)).ToArray();
        string Kind(int parcel) =>
            parcels[parcel].Status switch
            {
                ParcelStatus.Conserved => "conserved",
                ParcelStatus.Excluded => "excluded",
                var status when tables is null => status == ParcelStatus.Required ? "required" : "available",
                _ when chosen.Contains(parcel) => tables.Years?[parcel] > 0 ? "later" : "chosen",
                _ => gains.ContainsKey(parcel) ? "missed" : "other",
            };

        // A patch with alternatives is drawn in the parcel that protects it.
        int Home(Patch patch) =>
            patch.Parcels.FirstOrDefault(
                parcel => Kind(parcel) is "conserved" or "chosen" or "later",
                patch.Parcels.FirstOrDefault(-1)
            );
        IEnumerable<Geometry> Shapes(int parcel) =>
            geography.Parcels[parcel] is IPolygonal
                ? [geography.Parcels[parcel]!]
                : patchesOf[parcel].Select(patch => geography.Patches[patch]);
        var indices = Enumerable.Range(0, parcels.Count);
        return new JsonObject
        {
            ["metresPerUnit"] = map.unit * (map.isLonLat ? MetresPerDegree : 1),
            ["hasLosses"] = scenario.HasLosses,
            ["releases"] = List(tables?.Releases ?? [], patch => patch),
            ["species"] = List(scenario.Species.Index(), one =>
                SpeciesLayer(one.Item, appraisal?.OccupancyBySpecies?[one.Index])
            ),
            ["parcels"] = new JsonObject
            {
                ["id"] = List(parcels, parcel => parcel.Id),
                ["cost"] = List(parcels, parcel => parcel.Cost),
                ["year"] = tables?.Years is { } years ? List(indices, parcel => years.GetValueOrDefault(parcel)) : null,
                ["kind"] = List(indices, parcel => Kind(parcel)),
                ["worth"] = List(indices, parcel =>
                    (float?)(appraisal?.Losses.GetValueOrDefault(parcel) ?? gains.GetValueOrDefault(parcel))?.Mean
                ),
                ["rings"] = List(indices, parcel => List(Shapes(parcel).SelectMany(Rings), map.Steps)),
            },
            ["patches"] = new JsonObject
            {
                ["id"] = List(patches, patch => patch.Id),
                ["x"] = List(places, place => place.X),
                ["y"] = List(places, place => place.Y),
                ["parcel"] = List(patches, patch => Home(patch)),
                ["occupied"] = List(patches, patch => patch.Occupied ? 1 : 0),

                ["chances"] = Chances(patches.Count, appraisal?.Occupancy),
            },
        };
    }

    /// <summary>
    /// Where the map's units lie on the Earth; null for a plane. A report leaves it out, so that passing one on does
    /// not give away where a rare species lives.
    /// </summary>
    public static JsonObject? Anchor(Geography? geography)
    {
        if (geography is not { IsLonLat: true })
        {
            return null;
        }

        var map = new MapLayers(geography);
        return new()
        {
            ["west"] = map.extent.MinX,
            ["north"] = map.extent.MaxY,
            ["degreesEast"] = map.unit / map.eastScale,
            ["degreesSouth"] = map.unit,
        };
    }

    // A point on the shape. A cell is convex, so its middle will do, and is found far sooner.
    private static Coordinate? PlaceOf(Geometry shape) =>
        shape switch
        {
            Point => shape.Coordinate,
            Polygon { NumPoints: CellPoints } when IsParallelogram(shape.Coordinates) => shape.EnvelopeInternal.Centre,
            _ => shape.InteriorPoint.Coordinate,
        };

    // Near enough: the diagonals halve each other.
    private static bool IsParallelogram(Coordinate[] corners)
    {
        var one = new LineSegment(corners[0], corners[2]);
        var other = new LineSegment(corners[1], corners[3]);
        return one.MidPoint.Distance(other.MidPoint) < 0.01 * Math.Min(one.Length, other.Length);
    }

    // One byte for each share, in steps of half a percent.
    private static string Packed(IEnumerable<double> shares) =>
        Convert.ToBase64String([.. shares.Select(share => (byte)Math.Round(share * 200))]);

    private static JsonArray Chances(int patches, IReadOnlyDictionary<int, double[]>? occupancy) =>
        List(Enumerable.Range(0, patches), patch => Packed(occupancy?.GetValueOrDefault(patch) ?? []));

    // Habitat is the mean over the outlooks.
    private static JsonObject SpeciesLayer(Species species, IReadOnlyDictionary<int, double[]>? occupancy)
    {
        var count = species.Landscape.Patches.Count;
        return new()
        {
            ["name"] = species.Name,
            ["chances"] = occupancy is null ? null : Chances(count, occupancy),
            ["habitat"] = species.Habitat is not { } course
                ? null
                : List(course.Years.Index(), period => new JsonObject
                {
                    ["year"] = period.Item,
                    ["shares"] = Packed(
                        Enumerable
                            .Range(0, count)
                            .Select(patch => course.Shares.Average(periods => periods[period.Index][patch]))
                    ),
                }),
        };
    }

    // Holes wind against shells, so that a canvas leaves them open and still fills polygons that overlap.
    private static IEnumerable<Coordinate[]> Rings(Geometry shape) =>
        PolygonExtracter
            .GetPolygons(shape)
            .Cast<Polygon>()
            .Where(polygon => !polygon.IsEmpty)
            .SelectMany(polygon =>
                polygon
                    .Holes.Prepend(polygon.Shell)
                    .Select((ring, i) => (ring.IsCCW == (i == 0) ? ring : ring.Reverse()).Coordinates)
            );

    // Keeps a landscape that straddles the 180th meridian in one piece.
    private double East(double x) => isLonLat ? firstLongitude + Math.IEEERemainder(x - firstLongitude, 360) : x;

    private Coordinate Project(Coordinate at) =>
        new(Math.Round((East(at.X) - extent.MinX) * eastScale / unit), Math.Round((extent.MaxY - at.Y) / unit));

    // The first point, then the step to each next one.
    private JsonValue Steps(Coordinate[] ring)
    {
        var points = Array.ConvertAll(ring, Project);
        points = points.Length > CellPoints ? DouglasPeuckerLineSimplifier.Simplify(points, tolerance, true) : points;
        var steps = new int[2 * points.Length];
        for (var at = 0; at < points.Length; at++)
        {
            steps[2 * at] = (int)(points[at].X - (at == 0 ? 0 : points[at - 1].X));
            steps[(2 * at) + 1] = (int)(points[at].Y - (at == 0 ? 0 : points[at - 1].Y));
        }

        return JsonValue.Create(steps)!;
    }
}
