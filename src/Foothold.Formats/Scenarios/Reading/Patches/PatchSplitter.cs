using Foothold.Core.Landscapes;
using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>
/// Cuts patches along the lines of the parcels, so that buying a parcel protects only what lies in it.
/// </summary>
internal static class PatchSplitter
{
    // Of a patch. Less comes of two layers that draw one boundary differently.
    private const double LeastShare = 0.005;

    /// <summary>A piece has its share of the patch's area and weight, and is occupied if the patch is.</summary>
    /// <returns>Also, for each patch of the new landscape, the index of the whole one that it came from.</returns>
    public static (Landscape Landscape, Geography Geography, int[] Wholes) Split(
        Landscape landscape,
        Geography geography,
        ReadLog log
    )
    {
        var index = new ShapeIndex(geography.Parcels, geography.IsLonLat);
        List<(Patch Patch, Geometry Shape, Geometry Native, int Whole)> all = [];
        var count = 0;
        foreach (var (place, patch) in landscape.Patches.Index())
        {
            var (shape, native) = (geography.Patches[place], geography.Native.Patches[place]);
            var whole = geography.IsLonLat ? shape.Around(shape.Coordinate.X).Area : shape.Area;
            var pieces =
                shape is IPolygonal ? index.Pieces(shape).FindAll(one => one.Piece.Area > LeastShare * whole) : [];
            if (pieces.Count == 0 || pieces.Exists(one => one.Piece.Area > (1 - LeastShare) * whole))
            {
                all.Add((patch, shape, native, place));
                continue;
            }

            count++;
            foreach (var (parcel, piece) in pieces)
            {
                var share = piece.Area / whole;
                var part = patch with
                {
                    Id = $"{patch.Id}/{landscape.Parcels[parcel].Id}",
                    Position = new RowPlaces([piece], geography.Native.Crs).PositionOf(0),
                    Area = patch.Area * share,
                    Weight = patch.Weight * share,
                    Parcels = [parcel],
                };
                all.Add((part, piece, geography.Native.From(piece, native.Coordinate), place));
            }
        }

        log.Notes.Add(
            $"{Phrases.Count(count, "patch")} lay across the lines of parcels, and the pieces are patches of their own."
        );
        return (
            landscape with
            {
                Patches = all.ConvertAll(one => one.Patch),
            },
            geography with
            {
                Patches = all.ConvertAll(one => one.Shape),
                Native = geography.Native with { Patches = all.ConvertAll(one => one.Native), Grid = null },
            },
            [.. all.Select(one => one.Whole)]
        );
    }
}
