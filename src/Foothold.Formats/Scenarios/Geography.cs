using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Rasters;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios;

/// <summary>
/// The shapes to draw: longitude and latitude (WGS 84) if the input has a known CRS, else metres on a plane.
/// </summary>
/// <param name="Patches">A point or a polygon for each patch.</param>
/// <param name="Parcels">For each parcel, its outline if the input has one.</param>
internal sealed record Geography(bool IsLonLat, IReadOnlyList<Geometry> Patches, IReadOnlyList<Geometry?> Parcels)
{
    public NativeShapes Native { get; init; } = new(IsLonLat ? Crs.Wgs84 : null, Patches, Parcels);
}

/// <summary>The same shapes in the coordinates of the patches' own file, for outputs that should lie on it.</summary>
/// <param name="Crs">Null for a plane.</param>
internal sealed record NativeShapes(Crs? Crs, IReadOnlyList<Geometry> Patches, IReadOnlyList<Geometry?> Parcels)
{
    /// <summary>Metres in a unit of the coordinates, where they are not degrees.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The system of the patches' own file, even if they are measured on a plane.</summary>
    public SystemDefinition? System { get; init; } = Crs is null ? null : SystemDefinition.Of(Crs);

    /// <summary>The same for the parcels' file.</summary>
    public SystemDefinition? ParcelsSystem { get; init; }

    /// <summary>Where the patches are the cells of a raster, which their ids number from 1.</summary>
    public Grid? Grid { get; init; }

    /// <summary>A shape of the <see cref="Geography"/> in the patches' coordinates.</summary>
    /// <param name="near">Any place of the same region, in those.</param>
    public Geometry From(Geometry shape, Coordinate near)
    {
        var unprojection = Crs is null ? null : new Unprojection(Crs);
        return shape.Moved(
            (east, north) =>
            {
                var (x, y) = unprojection?.FromLonLat(east, north, (near.X * Unit, near.Y * Unit)) ?? (east, north);
                return (x / Unit, y / Unit);
            }
        );
    }
}
