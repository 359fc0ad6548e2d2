using Foothold.Formats.Gis;
using NetTopologySuite.Geometries;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// Where the rows of a table lie: in longitude and latitude if its coordinate system is known, else in metres on a
/// plane.
/// </summary>
/// <param name="Shapes">Null where a row has no coordinates, and an empty point where they were refused.</param>
internal sealed record Locations(Geometry?[] Shapes, Crs? Crs)
{
    public Position PositionOf(int row) =>
        Shapes[row] switch
        {
            { } shape when Crs is not null => Earth.CentreOf(shape),
            var shape => (shape as Point ?? shape!.Centroid) is var centre ? new Position(centre.X, centre.Y) : default,
        };

    public double AreaOf(int row) => Crs is null ? Shapes[row]!.Area : Earth.AreaOf(Shapes[row]!);
}
