using System.Text.Json;
using Foothold.Formats.Scenarios;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.IO.Converters;
using NetTopologySuite.Operation.OverlayNG;

namespace Foothold.Formats.Results;

/// <summary>Writes plan.geojson: the rows of plan.csv, each with its parcel's shape.</summary>
internal static class PlanGeoJson
{
    private static readonly JsonSerializerOptions Options = new() { Converters = { new GeoJsonConverterFactory() } };

    public static byte[] Write(ResultTables tables, Geography geography)
    {
        var plan = tables.Plan();
        var features = new FeatureCollection();
        foreach (var (parcel, row) in tables.Chosen.Zip(plan.Rows))
        {
            var shape = geography.Parcels[parcel]
                ?? Merged([.. tables.PatchesOf[parcel].Select(patch => geography.Patches[patch])]);
            features.Add(new Feature(shape, new AttributesTable(plan.Columns.Zip(row, KeyValuePair.Create))));
        }

        return JsonSerializer.SerializeToUtf8Bytes(features, Options);
    }

    // A parcel with no outline is drawn as its patches. Polygons that touch must be merged to make a valid shape.
    private static Geometry? Merged(Geometry[] patches) =>
        patches switch
        {
            [] => null,
            _ when patches.All(patch => patch is Point) => new MultiPoint([.. patches.Cast<Point>()]),
            _ => OverlayNGRobust.Union(patches.Select(patch => patch.IsValid ? patch : GeometryFixer.Fix(patch))),
        };
}
