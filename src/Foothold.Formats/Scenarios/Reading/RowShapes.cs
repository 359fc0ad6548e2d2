using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// Makes and moves the shapes of a table's rows. See <see cref="Locations.Shapes"/> for null and empty ones.
/// </summary>
internal static class RowShapes
{
    public static Geometry?[] Points(Field x, Field y, ReadLog log) =>
        [
            .. x.Numbers(log)
                .Zip(y.Numbers(log), (east, north) => (east + north) switch
                    {
                        double.NaN => null,
                        double.PositiveInfinity or double.NegativeInfinity => Point.Empty,
                        _ => new Point(east, north),
                    }),
        ];

    public static Geometry?[] Checked(Records records, ReadLog log) =>
        [
            .. records.Shapes.Select(
                (shape, i) =>
                {
                    if (shape is null or { IsEmpty: true })
                    {
                        return null;
                    }

                    var usable = shape is IPolygonal or Point or MultiPoint;
                    if (
                        usable
                        && Array.TrueForAll(shape.Coordinates, corner => Math.Abs(corner.X) + Math.Abs(corner.Y) <= 2e9)
                    )
                    {
                        return shape is MultiPoint ? shape.Centroid : shape;
                    }

                    log.Refuse(
                        records.File,
                        $"row {records.Rows[i]}",
                        usable ? "The shape has impossible coordinates." : $"The shape is a {shape.GeometryType}.",
                        "Use sound points or polygons."
                    );
                    return Point.Empty;
                }
            ),
        ];

    public static Geometry?[] Scaled(Geometry?[] shapes, double scale) =>
        scale == 1 ? shapes : Array.ConvertAll(shapes, shape => shape?.Moved((x, y) => (x * scale, y * scale)));

    public static Geometry?[] ToLonLat(Records records, Geometry?[] shapes, Crs crs, double scale, ReadLog log)
    {
        Unprojection unprojection;
        try
        {
            unprojection = new Unprojection(crs);
        }
        catch (Exception error)
            when (error
                    is ArgumentException
                        or NotSupportedException
                        or ArithmeticException
                        or System.Reflection.TargetInvocationException
            )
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
