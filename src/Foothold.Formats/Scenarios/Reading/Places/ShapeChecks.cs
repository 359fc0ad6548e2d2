using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>Repairs the shapes of a layer, and refuses those that are neither sound points nor polygons.</summary>
internal static class ShapeChecks
{
    /// <summary>See <see cref="RowPlaces.Shapes"/> for null and empty ones.</summary>
    public static Geometry?[] Usable(Records records, ReadLog log)
    {
        List<string> repaired = [];
        Geometry?[] shapes = [.. records.Shapes.Select(Check)];
        if (repaired.Count > 0)
        {
            log.Notes.Add(
                $"{records.File}: {Phrases.Count(repaired.Count, "shape")} crossed or overlapped itself, "
                    + $"and was measured as a map shows it ({Phrases.Some(repaired)})."
            );
        }

        return shapes;

        Geometry? Check(Geometry? shape, int row)
        {
            if (shape is null or { IsEmpty: true })
            {
                return null;
            }

            var usable = shape is IPolygonal or Point or MultiPoint;
            if (
                !usable
                || !Array.TrueForAll(shape.Coordinates, corner => Math.Abs(corner.X) + Math.Abs(corner.Y) <= 2e9)
            )
            {
                var cause = usable ? "The shape has impossible coordinates." : $"The shape is a {shape.GeometryType}.";
                log.Refuse(records.File, $"row {records.Rows[row]}", cause, "Use sound points or polygons.");
                return Point.Empty;
            }

            if (shape is not IPolygonal || shape.IsRectangle || shape.IsValid)
            {
                return shape is MultiPoint ? shape.Centroid : shape;
            }

            // In degrees, an outline that jumps across the 180th meridian only seems to cross itself.
            var box = shape.EnvelopeInternal;
            var mayWrap = box is { MinX: >= -180 and < -170, MaxX: > 170 and <= 180, MinY: >= -90, MaxY: <= 90 };
            var valid = ShapeRepair.Valid(mayWrap ? shape.Around(180) : shape);
            repaired.AddRange(mayWrap ? [] : [records.Ids[row]]);
            return valid.IsEmpty ? shape : valid;
        }
    }
}
