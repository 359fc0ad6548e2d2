using Foothold.Formats.Gis;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// Makes and moves the shapes of a table's rows. See <see cref="Locations.Shapes"/> for null and empty ones.
/// </summary>
internal static class RowShapes
{
    public static Geometry?[] Checked(Records records, ReadLog log)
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

    public static Geometry?[] Scaled(Geometry?[] shapes, double scale) =>
        scale == 1 ? shapes : Array.ConvertAll(shapes, shape => shape?.Moved((x, y) => (x * scale, y * scale)));

    public static Geometry?[] ToLonLat(Records records, Geometry?[] shapes, Crs crs, double scale, ReadLog log)
    {
        Unprojection unprojection;
        try
        {
            unprojection = new Unprojection(crs);
        }
        catch (NotSupportedException)
        {
            throw new InputException(
                records.File,
                null,
                $"The parameters of {crs.Name} make no projection that can be used.",
                "Check the definition, or export the layer as EPSG:4326."
            );
        }

        return
        [
            .. shapes.Select(
                (shape, i) =>
                {
                    var moved = shape?.Moved((x, y) => unprojection.ToLonLat(x * scale, y * scale));
                    if (
                        moved is null
                        || Array.TrueForAll(moved.Coordinates, corner => double.IsFinite(corner.X + corner.Y))
                    )
                    {
                        return moved;
                    }

                    log.Refuse(
                        records.File,
                        $"row {records.Rows[i]}",
                        FormattableString.Invariant(
                            $"({shape!.Coordinate.X}, {shape.Coordinate.Y}) is not a place on Earth in {crs.Name}."
                        ),
                        "Set the table's true \"crs\", and check that x is the longitude or easting."
                    );
                    return Point.Empty;
                }
            ),
        ];
    }
}
