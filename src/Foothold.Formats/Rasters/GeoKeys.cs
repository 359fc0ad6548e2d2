using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Rasters;

/// <summary>A GeoTIFF's coordinate system, in the three tags that hold it (OGC 19-008r4).</summary>
/// <param name="Directory">
/// A header, and for each key its id, the tag of its value, a count, and the value or its place.
/// </param>
internal sealed record GeoKeys(ushort[] Directory, double[] Doubles, string Texts)
{
    private const TiffTag DirectoryTag = (TiffTag)34735;
    private const TiffTag DoublesTag = (TiffTag)34736;
    private const TiffTag TextsTag = (TiffTag)34737;
    private const int UserDefined = 32767;

    // How GDAL and ArcGIS store a system that the keys cannot express.
    private const string WktMark = "ESRI PE String = ";

    private enum Key : ushort
    {
        ModelType = 1024,
        RasterType = 1025,
        GeographicSystem = 2048,
        Datum = 2050,
        SemiMajorAxis = 2057,
        SemiMinorAxis = 2058,
        InverseFlattening = 2059,
        PrimeMeridian = 2061,
        ToWgs84 = 2062,
        ProjectedSystem = 3072,
        ProjectedCitation = 3073,
        Conversion = 3074,
        Method = 3075,
        LinearUnit = 3076,
        LinearUnitSize = 3077,
        FirstParallel = 3078,
        SecondParallel = 3079,
        OriginLongitude = 3080,
        OriginLatitude = 3081,
        FalseEasting = 3082,
        FalseNorthing = 3083,
        FalseOriginLongitude = 3084,
        FalseOriginLatitude = 3085,
        FalseOriginEasting = 3086,
        FalseOriginNorthing = 3087,
        CentreLongitude = 3088,
        CentreLatitude = 3089,
        CentreEasting = 3090,
        CentreNorthing = 3091,
        OriginScale = 3092,
        CentreScale = 3093,
        Azimuth = 3094,
        PoleLongitude = 3095,
        GridAngle = 3096,
    }

    /// <summary>The tie point is a cell's centre, and not its corner.</summary>
    public bool MarksCentres => Get(Key.RasterType) == 2;

    public static GeoKeys? In(TiffFile tags) =>
        tags.Shorts(DirectoryTag) is { } directory
            ? new(directory, tags.Doubles(DoublesTag) ?? [], tags.Text(TextsTag) ?? "")
            : null;

    public static GeoKeys For(Crs crs)
    {
        if (crs.Code is ("EPSG", var code) && code < UserDefined)
        {
            var (model, key) = crs.IsDegrees ? (2, Key.GeographicSystem) : (1, Key.ProjectedSystem);
            return new(
                [1, 1, 0, 2, (ushort)Key.ModelType, 0, 1, (ushort)model, (ushort)key, 0, 1, (ushort)code],
                [],
                ""
            );
        }

        var text = $"{WktMark}{WktWriter.Write(crs with { Name = "unknown", Code = null })}|";
        ushort[] citation = [(ushort)Key.ProjectedCitation, (ushort)TextsTag, (ushort)text.Length, 0];
        return new([1, 1, 0, 2, (ushort)Key.ModelType, 0, 1, UserDefined, .. citation], [], text);
    }

    public void WriteTo(TiffFile tags)
    {
        tags.Set(DirectoryTag, TiffType.SHORT, Array.ConvertAll(Directory, number => (short)number));
        if (Doubles.Length > 0)
        {
            tags.Set(DoublesTag, TiffType.DOUBLE, Doubles);
        }

        if (Texts.Length > 0)
        {
            tags.Set(TextsTag, Texts);
        }
    }

    /// <summary>The system as a code or WKT; null if the keys name none.</summary>
    /// <exception cref="NotSupportedException">With a sentence on why it cannot be used.</exception>
    public string? ToText()
    {
        var isProjected = Get(Key.ModelType) != 2 && Get(Key.ProjectedSystem, Key.Method, Key.Conversion) is not null;
        if (isProjected && Get(Key.ProjectedSystem) is > 0 and < UserDefined and var code)
        {
            // Some programs name a system in metres, and then set feet.
            var named = CrsText.Parse($"EPSG:{code}");
            var unit = MetresPerUnit() ?? named.MetresPerUnit;
            return Math.Abs(unit - named.MetresPerUnit) < 1e-9
                ? $"EPSG:{code}"
                : WktWriter.Write(named with { MetresPerUnit = unit, Code = null });
        }

        if (Texts.Split('|').FirstOrDefault(text => text.StartsWith(WktMark, StringComparison.Ordinal)) is { } marked)
        {
            return marked[WktMark.Length..];
        }

        if (isProjected)
        {
            return WktWriter.Write(Projected(Geographic()));
        }

        return Get(Key.ModelType) == 2 ? WktWriter.Write(Geographic()) : null;
    }

    private Crs Geographic()
    {
        // The code of an old datum is 2,000 above that of its system in degrees.
        var code = Get(Key.GeographicSystem) is < UserDefined and var system ? system : Get(Key.Datum) - 2000;
        if (code is { } number && SystemTable.Find((long)number) is { IsDegrees: true } known)
        {
            return known;
        }

        var radius = Get(Key.SemiMajorAxis) ?? Earth.Radius;
        var byAxes = Get(Key.SemiMinorAxis) is { } minor ? radius / (radius - minor) : Earth.InverseFlattening;
        var flattening = Get(Key.InverseFlattening) ?? byAxes;
        return new Crs("longitude and latitude", null)
        {
            Ellipsoid = new(radius, double.IsFinite(flattening) ? flattening : 0),
            PrimeMeridian = Get(Key.PrimeMeridian) ?? 0,
            Shift = Values(Key.ToWgs84) is { Length: 3 or 7 } shift
                ? [.. shift, .. new double[7 - shift.Length]]
                : null,
        };
    }

    private Crs Projected(Crs datum)
    {
        const int SouthOrientated = 27;
        const int Polar = 15;
        var unit = MetresPerUnit() ?? 1;

        // The conversions 16001 to 16060 and 16101 to 16160 are the zones of UTM.
        if (
            Get(Key.Conversion) is (> 16000 and <= 16060) or (> 16100 and <= 16160)
            && (int?)Get(Key.Conversion) is { } zone
        )
        {
            return Crs.Utm(zone % 100, north: zone < 16100) with
            {
                Ellipsoid = datum.Ellipsoid,
                Shift = datum.Shift,
                MetresPerUnit = unit,
            };
        }

        var method = (int)(Get(Key.Method) ?? 0);
        var projection = Projections.FromGeoTiff(method);
        var latitude = Get(Key.OriginLatitude, Key.FalseOriginLatitude, Key.CentreLatitude) ?? 0;
        var longitude = Get(Key.PoleLongitude, Key.OriginLongitude, Key.FalseOriginLongitude, Key.CentreLongitude) ?? 0;
        var parallel = Get(Key.FirstParallel) ?? latitude;
        return datum with
        {
            Name = projection.WktName().Replace('_', ' '),
            Code = null,
            Projection = projection,
            MetresPerUnit = unit,
            Origin = (longitude, method == Polar ? Math.CopySign(90, latitude) : latitude),
            Parallels = (parallel, Get(Key.SecondParallel) ?? parallel),
            Offset = (
                unit * Get(Key.FalseEasting, Key.FalseOriginEasting, Key.CentreEasting) ?? 0,
                unit * Get(Key.FalseNorthing, Key.FalseOriginNorthing, Key.CentreNorthing) ?? 0
            ),
            Scale = Get(Key.OriginScale, Key.CentreScale) ?? 1,
            Skew = (Get(Key.Azimuth) ?? 0, Get(Key.GridAngle, Key.Azimuth) ?? 0),
            Axes = method == SouthOrientated ? Axes.WestSouth : Axes.EastNorth,
        };
    }

    private double? MetresPerUnit() =>
        Get(Key.LinearUnit) switch
        {
            null => null,
            9001 => 1,
            9002 => Units.Metres("ft"),
            9003 => Units.UsSurveyFoot,
            9036 => 1000,
            UserDefined => Get(Key.LinearUnitSize),
            _ when Get(Key.ProjectedSystem) < UserDefined => null,
            var other => throw new NotSupportedException($"The unit of length EPSG:{other} is not supported."),
        };

    /// <summary>The value of the first of these keys that is there.</summary>
    private double? Get(params Key[] keys) => keys.Select(Values).FirstOrDefault(values => values is [_, ..])?[0];

    private double[]? Values(Key key) =>
        Directory.Chunk(4).Skip(1).FirstOrDefault(entry => entry[0] == (ushort)key) switch
        {
            [_, 0, _, var value] => [value],
            [_, (ushort)DoublesTag, var count, var first] => Doubles[first..(first + count)],
            _ => null,
        };
}
