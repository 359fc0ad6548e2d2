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

    // The standard gives a projection's angles in the datum's unit, and GDAL has written degrees whatever that is.
    // Grads are known by the latitudes of origin of the French and North African zones, which alone use them.
    private const double Grad = 0.9;
    private static readonly double[] ZonesInGrads = [55, 52, 49, 46.85, 40, 37, 33, 29, 25];

    private enum Key : ushort
    {
        ModelType = 1024,
        RasterType = 1025,
        GeographicSystem = 2048,
        Datum = 2050,
        MeridianCode = 2051,
        AngularUnit = 2054,
        AngularUnitSize = 2055,
        Ellipsoid = 2056,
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
        if (SystemDefinition.CodeOf(crs) is ("EPSG", var code) && code < UserDefined)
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

    public static GeoKeys ForPlane(double metresPerUnit)
    {
        ushort[] size = [(ushort)Key.LinearUnitSize, (ushort)DoublesTag, 1, 0];
        return new([1, 1, 0, 2, (ushort)Key.LinearUnit, 0, 1, UserDefined, .. size], [metresPerUnit], "");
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
            return named.InUnit(unit) is { Code: null } other ? WktWriter.Write(other) : $"EPSG:{code}";
        }

        if (Texts.Split('|').FirstOrDefault(text => text.StartsWith(WktMark, StringComparison.Ordinal)) is { } marked)
        {
            return marked[WktMark.Length..];
        }

        if (isProjected)
        {
            return WktWriter.Write(Projected(Geographic()));
        }

        if (Get(Key.ModelType) == 2)
        {
            return WktWriter.Write(Geographic());
        }

        return MetresPerUnit() is { } metres ? WktWriter.Local(metres) : null;
    }

    private Crs Geographic()
    {
        static Crs? Known(double? code) =>
            code is < UserDefined and { } number && SystemTable.Find((long)number) is { IsDegrees: true } crs
                ? crs
                : null;

        if (Known(Get(Key.GeographicSystem)) is { } system)
        {
            return system;
        }

        var degrees = DegreesPerUnit();
        var meridian = SystemTable.MeridianOf((int)(Get(Key.MeridianCode) ?? 0)) ?? (Get(Key.PrimeMeridian) * degrees);

        // The code of an old datum is 2,000 above that of its system in degrees.
        if (Known(Get(Key.Datum) - 2000) is { } datum)
        {
            var own = datum with { PrimeMeridian = meridian ?? datum.PrimeMeridian, DegreesPerUnit = degrees };
            return own == datum ? datum : own with { Code = null };
        }

        var figure = SystemTable.EllipsoidOf((int)(Get(Key.Ellipsoid) ?? 0)) ?? Ellipsoid.Wgs84;
        var radius = Get(Key.SemiMajorAxis) ?? figure.Radius;
        var byAxes = Get(Key.SemiMinorAxis) is { } minor ? radius / (radius - minor) : figure.InverseFlattening;
        var flattening = Get(Key.InverseFlattening) ?? byAxes;
        return new Crs("longitude and latitude", null)
        {
            Ellipsoid = new(radius, double.IsFinite(flattening) ? flattening : 0),
            PrimeMeridian = meridian ?? 0,
            DegreesPerUnit = degrees,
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
                Datum = datum.Datum,
                Ellipsoid = datum.Ellipsoid,
                PrimeMeridian = datum.PrimeMeridian,
                Shift = datum.Shift,
                MetresPerUnit = unit,
            };
        }

        var method = (int)(Get(Key.Method) ?? 0);
        var projection = Projections.FromGeoTiff(method);
        var latitude = Get(Key.OriginLatitude, Key.FalseOriginLatitude, Key.CentreLatitude) ?? 0;
        var longitude = Get(Key.PoleLongitude, Key.OriginLongitude, Key.FalseOriginLongitude, Key.CentreLongitude) ?? 0;
        var degrees = DegreesPerUnit() == Grad && ZonesInGrads.Contains(Math.Round(latitude, 6)) ? Grad : 1;
        (longitude, latitude) = (longitude * degrees, latitude * degrees);
        var parallel = (Get(Key.FirstParallel) * degrees) ?? latitude;
        return datum with
        {
            Name = projection.WktName().Replace('_', ' '),
            Code = null,
            Projection = projection,
            MetresPerUnit = unit,
            Origin = (longitude, method == Polar ? Math.CopySign(90, latitude) : latitude),
            Parallels = (parallel, (Get(Key.SecondParallel) * degrees) ?? parallel),
            Offset = (
                unit * Get(Key.FalseEasting, Key.FalseOriginEasting, Key.CentreEasting) ?? 0,
                unit * Get(Key.FalseNorthing, Key.FalseOriginNorthing, Key.CentreNorthing) ?? 0
            ),
            Scale = Get(Key.OriginScale, Key.CentreScale) ?? 1,
            Skew = (Get(Key.Azimuth) ?? 0, Get(Key.GridAngle, Key.Azimuth) ?? 0),
            Axes = method == SouthOrientated ? Axes.WestSouth : Axes.EastNorth,
        };
    }

    private double DegreesPerUnit() =>
        Get(Key.AngularUnit) switch
        {
            9101 => double.RadiansToDegrees(1),
            9103 => 1 / 60.0,
            9104 => 1 / 3600.0,
            9105 or 9106 => Grad,
            UserDefined when Get(Key.AngularUnitSize) is { } radians => Math.Round(double.RadiansToDegrees(radians), 9),
            _ => 1,
        };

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
