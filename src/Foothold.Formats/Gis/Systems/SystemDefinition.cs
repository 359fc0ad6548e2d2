namespace Foothold.Formats.Gis.Systems;

/// <summary>A coordinate system as an output file states it, so that a GIS takes it for the input's own.</summary>
/// <param name="Code">Null if it has none.</param>
internal sealed record SystemDefinition(string Name, (string Authority, int Number)? Code, string Wkt)
{
    public static SystemDefinition Of(Crs crs)
    {
        var code = CodeOf(crs);
        var wkt = crs.Wkt?.Trim() ?? WktWriter.Write(crs);

        // GDAL looks for Esri's codes in the text alone.
        if (crs.Code is null && code is ("ESRI", var number) && IsOneSystemOfWkt1(wkt))
        {
            wkt = $"{wkt[..^1]},AUTHORITY[\"ESRI\",\"{number}\"]]";
        }

        return new(crs.Name, code, wkt);
    }

    /// <summary>Null for a plane in metres, which needs none.</summary>
    public static SystemDefinition? OfPlane(double metresPerUnit) =>
        metresPerUnit == 1 ? null : new("local", null, WktWriter.Local(metresPerUnit));

    /// <summary>A shapefile names its system and gives no code. The name counts if the numbers bear it out.</summary>
    public static (string Authority, int Number)? CodeOf(Crs crs) =>
        crs is { Code: null, Wkt: { } wkt }
        && SystemTable.Named(WktReader.NameIn(wkt)) is { } named
        && AreAlike(crs, named)
            ? named.Code
            : crs.Code;

    // ArcGIS may put a system of heights after the horizontal one.
    private static bool IsOneSystemOfWkt1(string wkt) =>
        WktNode.Parse(wkt).Keyword is "PROJCS" or "GEOGCS"
        && wkt.EndsWith(']')
        && !wkt.Contains("VERTCS[", StringComparison.Ordinal);

    private static bool AreAlike(Crs own, Crs named)
    {
        const double Degrees = 1e-7;
        if (
            own.IsDegrees != named.IsDegrees
            || Math.Abs(own.MetresPerUnit - named.MetresPerUnit) > 1e-9
            || Math.Abs(own.Ellipsoid.Radius - named.Ellipsoid.Radius) > 0.01
            || (own.Shift is not null && !own.Shift.SequenceEqual(named.Shift ?? []))
        )
        {
            return false;
        }

        var (one, other) = (new Unprojection(own with { Shift = null }), new Unprojection(named with { Shift = null }));
        var step = own.IsDegrees ? 10 : 100_000;
        return ((int[])[-1, 1]).All(side =>
        {
            var (x, y) = (own.Offset.X + (side * step), own.Offset.Y + (2 * side * step));
            var (here, there) = (one.ToLonLat(x, y), other.ToLonLat(x, y));
            return Math.Abs(here.X - there.X) + Math.Abs(here.Y - there.Y) < Degrees;
        });
    }
}
