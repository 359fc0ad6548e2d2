using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Reading.Rows;
using NetTopologySuite.Geometries;
using Position = Foothold.Core.Landscapes.Position;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>
/// Where the rows of a table lie: in longitude and latitude if its coordinate system is known, else in metres on a
/// plane.
/// </summary>
/// <param name="Shapes">Null where a row has no coordinates, and an empty point where they were refused.</param>
internal sealed record RowPlaces(Geometry?[] Shapes, Crs? Crs)
{
    /// <summary>The same shapes in the system's own coordinates, as the file has them.</summary>
    public Geometry?[] Native { get; init; } = Shapes;

    /// <summary>Metres in a unit of those, where they are not degrees.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The projection of a layer that is measured on its map, as a plane.</summary>
    public Crs? Map { get; init; }

    /// <summary>That of <see cref="Native"/>.</summary>
    public SystemDefinition? System =>
        (Crs ?? Map) is { } crs ? SystemDefinition.Of(crs) : SystemDefinition.OfPlane(Unit);

    public Position PositionOf(int row) =>
        Shapes[row] switch
        {
            { } shape when Crs is not null => Earth.CentreOf(shape),
            var shape => (shape as Point ?? shape!.Centroid) is var centre ? new Position(centre.X, centre.Y) : default,
        };

    public double AreaOf(int row) => Crs is null ? Shapes[row]!.Area : Earth.AreaOf(Shapes[row]!);

    /// <summary>Where a raster lies. One that names no coordinate system is taken to share this table's.</summary>
    /// <exception cref="InputException">It names one, and the table has none or it cannot be used.</exception>
    public GridPlacement PlacementOf(Raster raster, Records records)
    {
        if (Crs is null && raster.Grid.Crs is not null)
        {
            throw new InputException(
                records.File,
                null,
                $"The table has no coordinate system, so it cannot be laid over {raster.File}.",
                $"State it: {records.Table.Spec.With("\"crs\": \"EPSG:...\"")}."
            );
        }

        if (Crs is { IsDegrees: true } && raster.Grid is { Crs: null, Centre: (_, < -100 or > 100) })
        {
            throw new InputException(
                raster.File,
                null,
                $"The raster has no coordinate system, and its coordinates are not degrees as those of {records.File} are.",
                "Give it one, with gdal_edit or a GIS."
            );
        }

        try
        {
            return new GridPlacement(raster.Grid, Unit, Crs);
        }
        catch (NotSupportedException error)
        {
            throw new InputException(raster.File, null, error.Message, "Project it anew, with gdalwarp or a GIS.");
        }
    }
}
