using System.Globalization;
using System.Text.Json;
using Foothold.Core.Validation;
using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Foothold.Formats.Results;

/// <summary>The plan as files for a GIS: the rows of plan.csv, each with its parcel's shape.</summary>
internal sealed class PlanMaps(ResultTables tables, Scenario scenario, Geography geography, Appraisal? appraisal)
{
    private const string Chance = "chance_occupied";

    private static readonly JsonSerializerOptions Json = new() { Converters = { new GeoJsonConverterFactory() } };

    private readonly OutputTable plan = tables.Plan();

    public IEnumerable<(string Name, Func<byte[]> Make)> Files()
    {
        if (geography.IsLonLat)
        {
            yield return ("plan.geojson", GeoJson);
        }

        yield return ("plan.gpkg", () => GeoPackageWriter.Write([PlanLayer(), PatchLayer()]));
        if (geography.Native.Grid is { } grid)
        {
            yield return ("plan.tif", () => GeoTiff(grid));
        }
    }

    // GeoJSON has a shape that crosses the 180th meridian in two parts, or it is drawn around the world.
    private static Geometry? CutAt180(Geometry? shape)
    {
        if (
            shape is not IPolygonal
            || shape.Around(shape.Coordinate.X).EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 }
        )
        {
            return shape;
        }

        var whole = ShapeRepair.Valid(shape.Around(180));
        Geometry Side(double west) =>
            ShapeRepair.Intersection(
                whole,
                GeometryFactory.Floating.ToGeometry(new Envelope(west, west + 180, -90, 90))
            );
        return ShapeRepair.Union([Side(0), Side(180).Moved((x, y) => (x - 360, y))]);
    }

    private byte[] GeoJson()
    {
        var features = new FeatureCollection();
        foreach (var (parcel, row) in tables.Chosen.Zip(plan.Rows))
        {
            var shape = CutAt180(geography.Parcels[parcel] ?? PatchesOf(parcel, geography.Patches));
            features.Add(new Feature(shape, new AttributesTable(plan.Columns.Zip(row, KeyValuePair.Create))));
        }

        return JsonSerializer.SerializeToUtf8Bytes(features, Json);
    }

    // A parcel with no outline is drawn as its patches. Polygons that touch must be merged to make a valid shape.
    private Geometry? PatchesOf(int parcel, IReadOnlyList<Geometry> shapes) =>
        tables.PatchesOf[parcel].ConvertAll(patch => shapes[patch]) switch
        {
            [] => null,
            var patches when patches.TrueForAll(patch => patch is Point) => new MultiPoint([.. patches.Cast<Point>()]),
            [var only] => only,
            var patches => ShapeRepair.Union(patches),
        };

    private double? ChanceOf(int patch) =>
        appraisal?.Occupancy.GetValueOrDefault(patch) is [.., var last] ? Math.Round(last, 4) : null;

    private Layer PlanLayer()
    {
        var native = geography.Native;
        var hasOutlines = native.Parcels.Any(outline => outline is not null);
        var rows = tables.Chosen.Zip(plan.Rows, (parcel, cells) =>
            (
                hasOutlines ? native.Parcels[parcel] : PatchesOf(parcel, native.Patches),
                (object?[])[.. cells, tables.PatchesOf[parcel].Average(ChanceOf)]
            )
        );
        return new Layer(
            "plan",
            hasOutlines ? native.ParcelsSystem : native.System,
            [.. plan.Columns, Chance],
            [.. rows]
        );
    }

    private Layer PatchLayer()
    {
        var patches = scenario.Landscape.Patches;
        var isProtected = scenario.Landscape.ProtectedBy(tables.Chosen);
        var rows = Enumerable
            .Range(0, patches.Count)
            .Where(patch => isProtected[patch])
            .Select(patch =>
                (
                    (Geometry?)geography.Native.Patches[patch],
                    (object?[])[patches[patch].Id, patches[patch].Occupied ? 1 : 0, ChanceOf(patch)]
                )
            );
        return new Layer("protected_patches", geography.Native.System, ["id", "occupied_now", Chance], [.. rows]);
    }

    private byte[] GeoTiff(Grid grid)
    {
        var chosen = tables.Chosen.ToHashSet();
        var patches = scenario.Landscape.Patches;
        float[] Band(Func<int, double?> value)
        {
            var cells = new float[grid.Cells];
            Array.Fill(cells, float.NaN);
            foreach (var (place, patch) in patches.Index())
            {
                cells[int.Parse(patch.Id, CultureInfo.InvariantCulture) - 1] = (float)(value(place) ?? double.NaN);
            }

            return cells;
        }

        var years = tables.Years;
        (string, float[])[] dated = years is null
            ? []
            :
            [
                (
                    "year",
                    Band(patch =>
                        patches[patch]
                            .Parcels.Min(parcel => years.TryGetValue(parcel, out var year) ? year : (int?)null)
                    )
                ),
            ];
        var bySpecies = appraisal?.OccupancyBySpecies?.Select(
            (own, place) =>
                ($"{Chance}_{place + 1}", Band(patch => Math.Round(own.GetValueOrDefault(patch)?[^1] ?? 0, 4)))
        );
        return GeoTiffWriter.Write(
            grid,
            [
                ("plan", Band(patch => patches[patch].Parcels.Any(chosen.Contains) ? 1 : 0)),
                (Chance, Band(patch => appraisal is null ? null : ChanceOf(patch) ?? 0)),
                (
                    "value_lost",
                    Band(patch =>
                        patches[patch].Parcels.Max(parcel => appraisal?.Losses.GetValueOrDefault(parcel)?.Mean)
                    )
                ),
                .. dated,
                .. bySpecies ?? [],
            ]
        );
    }
}
