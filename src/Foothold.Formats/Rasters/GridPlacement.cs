using Foothold.Formats.Gis.Systems;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Rasters;

/// <summary>A grid on the Earth, or on a plane if it has no coordinate system.</summary>
internal sealed class GridPlacement
{
    // As a share of a cell: what is left of a trip to longitude and latitude and back.
    private const double Rounding = 1e-6;

    private readonly Grid grid;
    private readonly double? columnsAroundEarth;
    private readonly Unprojection? unprojection;
    private readonly double metresPerUnit;

    /// <param name="planeUnit">Metres in a unit of a grid that has no coordinate system.</param>
    /// <param name="layer">The system of a layer that is to lie over it.</param>
    /// <exception cref="NotSupportedException">The coordinate system cannot be used.</exception>
    public GridPlacement(Grid grid, double planeUnit = 1, Crs? layer = null)
    {
        this.grid = grid;
        var crs = Crs = grid.Crs is null ? layer : CrsText.Parse(grid.Crs).Beside(layer);
        unprojection = crs is null ? null : new Unprojection(crs);
        metresPerUnit = crs?.MetresPerUnit ?? planeUnit;
        columnsAroundEarth = crs is { IsDegrees: true } ? 360 / crs.DegreesPerUnit / grid.CellWidth : null;
    }

    /// <summary>Null on a plane.</summary>
    public Crs? Crs { get; }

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
        // Parts may lie on both sides of the 180th meridian, and so at both edges of a map of the world.
        if (shape is MultiPolygon parts)
        {
            return new MultiPolygon([.. parts.Geometries.Select(InCells).Cast<Polygon>()]);
        }

        var (centreX, centreY) = grid.Centre;
        var centre = (centreX * metresPerUnit, centreY * metresPerUnit);
        var last = centre;
        return shape.Moved(
            (east, north) =>
            {
                var (x, y) = unprojection?.FromLonLat(east, north, last) ?? (east, north);
                last = double.IsNaN(x) ? centre : (x, y);
                var (column, row) = grid.IndexOf(x / metresPerUnit, y / metresPerUnit);
                return (Snapped(column), Snapped(row));
            }
        );
    }

    /// <summary>The cells under a shape from <see cref="InCells"/>, each with its covered share.</summary>
    public List<(int Cell, double Share)> CellsUnder(Geometry inCells)
    {
        if (inCells is not IPolygonal)
        {
            return grid.CellAt(inCells.Coordinate.X, inCells.Coordinate.Y) is >= 0 and var cell ? [(cell, 1)] : [];
        }

        // What runs over one edge of a map of the world comes in at the other.
        double[] turns = columnsAroundEarth is { } around && grid.Columns > around / 2 ? [-around, around] : [];
        var copies = turns.Select(turn => inCells.Moved((column, row) => (column + turn, row))).Prepend(inCells);
        var parts = copies.SelectMany(PolygonExtracter.GetPolygons);
        return [.. parts.SelectMany(part => Coverage.Of(part, grid))];
    }

    private static double Snapped(double place) =>
        Math.Abs(place - Math.Round(place)) < Rounding ? Math.Round(place) : place;
}
