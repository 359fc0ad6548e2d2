using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios;

/// <summary>
/// The shapes to draw: longitude and latitude (WGS 84) if the input has a known CRS, else metres on a plane.
/// </summary>
/// <param name="Patches">A point or a polygon for each patch.</param>
/// <param name="Parcels">For each parcel, its outline if the input has one.</param>
internal sealed record Geography(bool IsLonLat, IReadOnlyList<Geometry> Patches, IReadOnlyList<Geometry?> Parcels);
