using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>
/// Scales and unprojects the shapes of a table's rows. See <see cref="RowPlaces.Shapes"/> for null and empty ones.
/// </summary>
internal static class ShapeTransforms
{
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
