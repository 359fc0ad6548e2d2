using Foothold.Formats.Gis.Systems;
using NetTopologySuite.Geometries;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Rasters;

/// <summary>A grid on the Earth, or on a plane if it has no coordinate system.</summary>
internal sealed class GridPlacement
{
    private readonly Grid grid;
    private readonly Unprojection? unprojection;
    private readonly double metresPerUnit;

    /// <param name="planeUnit">Metres in a unit of a grid that has no coordinate system.</param>
    /// <exception cref="NotSupportedException">The coordinate system cannot be used.</exception>
    public GridPlacement(Grid grid, double planeUnit = 1)
    {
        this.grid = grid;
        var crs = grid.Crs is null ? null : CrsText.Parse(grid.Crs);
        unprojection = crs is null ? null : new Unprojection(crs);
        metresPerUnit = crs?.MetresPerUnit ?? planeUnit;
    }

    public Position PositionOf(double column, double row)
    {
        var (x, y) = grid.PlaceOf(column, row);
        if (unprojection is null)
        {
            return new Position(x * metresPerUnit, y * metresPerUnit);
        }

        var (longitude, latitude) = unprojection.ToLonLat(x * metresPerUnit, y * metresPerUnit);
        return Earth.PositionOf(longitude, latitude);
    }

    /// <summary>A shape in columns and rows, with NaN where it is far off the map.</summary>
    /// <param name="shape">In longitude and latitude, or in metres if the grid is on a plane.</param>
    public Geometry InCells(Geometry shape)
    {
        var (centreX, centreY) = grid.Centre;
        var centre = (centreX * metresPerUnit, centreY * metresPerUnit);
        var last = centre;
        return shape.Moved(
            (east, north) =>
            {
                var (x, y) = unprojection?.FromLonLat(east, north, last) ?? (east, north);
                last = double.IsNaN(x) ? centre : (x, y);
                return grid.IndexOf(x / metresPerUnit, y / metresPerUnit);
            }
        );
    }
}
