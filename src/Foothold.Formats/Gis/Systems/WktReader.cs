using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

/// <summary>Reads WKT 1, in the dialects of GDAL and Esri, and WKT 2.</summary>
internal sealed class WktReader
{
    private const double BehrmannParallel = 30;

    private static readonly string[] UnitKeywords = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
    private static readonly string[] ProjectedKeywords = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];

    private static readonly string[] GeographicKeywords =
    [
        "GEOGCS",
        "GEOGCRS",
        "GEODCRS",
        "GEOGRAPHICCRS",
        "GEODETICCRS",
        "BASEGEOGCRS",
        "BASEGEODCRS",
    ];

    private readonly WktNode system;
    private readonly WktNode geographic;
    private readonly List<WktNode> parameters;

    private WktReader(WktNode system)
    {
        this.system = system;
        geographic = system.Find(GeographicKeywords) ?? throw new FormatException("it has no datum");
        parameters = (system.Child("CONVERSION") ?? system).Children.FindAll(node => node.Keyword == "PARAMETER");
    }

    private double DegreesPerUnit => Math.Round(double.RadiansToDegrees(UnitOf(geographic) ?? Math.PI / 180), 9);

    private double MetresPerUnit => UnitOf(system) ?? 1;

    /// <exception cref="NotSupportedException">With a sentence on why the system cannot be used.</exception>
    /// <exception cref="FormatException">The text is damaged.</exception>
    public static Crs Parse(string text)
    {
        // A compound or bound system holds the horizontal one first.
        var root = WktNode.Parse(text);
        var system = root.Find([.. ProjectedKeywords, .. GeographicKeywords])
            ?? throw new NotSupportedException($"{Phrases.Quote(root.Name)} is not tied to the Earth.");
        var crs = KnownByCode(system);
        if (crs is null)
        {
            var reader = new WktReader(system);
            crs = ProjectedKeywords.Contains(system.Keyword)
                ? reader.Projected(reader.Datum())
                : reader.Datum() with
                {
                    DegreesPerUnit = reader.DegreesPerUnit,
                };
        }

        if (root.Find("ABRIDGEDTRANSFORMATION") is { } bound && ShiftIn(bound) is { } shift)
        {
            crs = crs with { Shift = shift, Code = null };
        }

        return crs.Code is ("EPSG", _) ? crs : crs with { Wkt = text };
    }

    /// <summary>The name of the horizontal system, in full.</summary>
    public static string NameIn(string text) =>
        WktNode.Parse(text).Find([.. ProjectedKeywords, .. GeographicKeywords])?.Name ?? "";

    /// <summary>Metres in the unit of a local system, which is not tied to the Earth. Null for any other.</summary>
    /// <exception cref="FormatException">The text is damaged.</exception>
    public static double? LocalUnit(string text) =>
        WktNode.Parse(text) is { Keyword: "LOCAL_CS" or "ENGCRS" or "ENGINEERINGCRS" } local
            ? UnitOf(local) ?? 1
            : null;

    private static Crs? KnownByCode(WktNode system) =>
        system.Child("AUTHORITY", "ID") is { Values: [("EPSG" or "ESRI") and var authority, var code, ..] }
        && long.TryParse(code, out var number)
            ? SystemTable.Find(number, authority == "ESRI")
            : null;

    // Its numbers are in metres and seconds of arc, and its scale is a factor. Null for a shift by a grid.
    private static double[]? ShiftIn(WktNode transformation)
    {
        double? Value(string name) =>
            transformation
                .Children.Find(node => node.Keyword == "PARAMETER" && Heading.Squeeze(node.Name) == name)
                ?.Number(1);

        if (Value("xaxistranslation") is null)
        {
            return null;
        }

        // The frame turns one way where the position turns the other.
        var method = Heading.Squeeze(transformation.Child("METHOD")?.Name ?? "");
        var sense = method.StartsWith("coordinateframe", StringComparison.Ordinal) ? -1 : 1;
        return
        [
            .. "xyz".Select(axis => Value($"{axis}axistranslation") ?? 0),
            .. "xyz".Select(axis => sense * (Value($"{axis}axisrotation") ?? 0)),
            ((Value("scaledifference") ?? 1) - 1) * 1e6,
        ];
    }

    private static double? UnitOf(WktNode node) =>
        (node.Child(UnitKeywords) ?? node.Child("AXIS")?.Child(UnitKeywords))?.Number(1);

    private Crs Datum()
    {
        var figure = geographic.Find("SPHEROID", "ELLIPSOID") ?? throw new FormatException("it has no ellipsoid");
        var stated = geographic.Find("TOWGS84") is { } toWgs84
            ? [.. Enumerable.Range(0, 7).Select(i => i < toWgs84.Values.Count ? toWgs84.Number(i) : 0)]
            : new double[7];
        var datum = geographic.Find("DATUM", "ENSEMBLE")?.Name ?? "";
        var meridian = geographic.Find("PRIMEM");
        return new Crs(Phrases.Safe(system.Name), null)
        {
            Datum = datum,
            Ellipsoid = new(figure.Number(1) * (UnitOf(figure) ?? 1), figure.Number(2)),
            Shift = stated.Any(number => number != 0) ? stated : SystemTable.ShiftOf(datum),

            // WKT 1 gives the meridian in degrees, whatever its other angles are in.
            PrimeMeridian = meridian is null ? 0 : Degrees(meridian, 1),
        };
    }

    private Crs Projected(Crs crs)
    {
        var written = system.Find("PROJECTION", "METHOD")?.Name ?? throw new FormatException("it has no projection");
        var method = Heading.Squeeze(written);

        // Web Mercator names the WGS 84 ellipsoid, but projects as if it were a sphere.
        string[] webNames = ["pseudomercator", "webmercator", "mercatorauxiliarysphere", "googlemaps"];
        var isWeb = webNames.Any((method + Heading.Squeeze(system.Name)).Contains);
        var projection = isWeb ? Projection.Mercator : Projections.FromWkt(written);
        var latitude = Angle(
            "latitudeoforigin",
            "latitudeofcenter",
            "latitudeofnaturalorigin",
            "latitudeoffalseorigin",
            "latitudeofprojectioncentre"
        );
        var longitude = Angle(
            "centralmeridian",
            "longitudeofcenter",
            "longitudeoforigin",
            "longitudeofnaturalorigin",
            "longitudeoffalseorigin",
            "longitudeofprojectioncentre"
        );
        var stated = Angle("standardparallel1", "latitudeof1ststandardparallel", "latitudeofstandardparallel");
        var parallel = stated ?? (method == "behrmann" ? BehrmannParallel : latitude ?? 0);
        var azimuth = Angle("azimuth", "azimuthofinitialline", "azimuthatprojectioncentre") ?? 0;
        var isPolar = projection == Projection.Stereographic && method != "stereographic";

        return crs with
        {
            Projection = projection,
            Ellipsoid = isWeb ? crs.Ellipsoid with { InverseFlattening = 0 } : crs.Ellipsoid,
            MetresPerUnit = MetresPerUnit,
            Origin = (longitude ?? 0, isPolar ? Math.CopySign(90, parallel) : latitude ?? 0),
            Parallels = (parallel, Angle("standardparallel2", "latitudeof2ndstandardparallel") ?? parallel),
            Offset = (
                Length("falseeasting", "eastingatfalseorigin", "eastingatprojectioncentre"),
                Length("falsenorthing", "northingatfalseorigin", "northingatprojectioncentre")
            ),
            Scale = parameters.Find(IsScale)?.Number(1) ?? 1,
            Skew = (azimuth, Angle("rectifiedgridangle", "anglefromrectifiedtoskewgrid", "xyplanerotation") ?? azimuth),
            Axes = AxesOf(method),
        };
    }

    private static bool IsScale(WktNode parameter) =>
        Heading.Squeeze(parameter.Name) is var name
        && (name.StartsWith("scalefactor", StringComparison.Ordinal) || name == "ellipsoidscalingfactor");

    private static double Degrees(WktNode angle, double degreesPerUnit) =>
        angle.Number(1)
        * (UnitOf(angle) is { } radians ? Math.Round(double.RadiansToDegrees(radians), 12) : degreesPerUnit);

    private Axes AxesOf(string method)
    {
        var first = system.Child("AXIS")?.Values.ElementAtOrDefault(1)?.ToUpperInvariant();
        if (method == "krovak")
        {
            // Esri mirrors and turns the map by parameters, where others name the axes.
            var isTurned = Parameter(["xscale"]) is { } mirror ? mirror.Number(1) < 0 : first != "SOUTH";
            return isTurned ? Axes.EastNorth : Axes.SouthWest;
        }

        return method.EndsWith("southorientated", StringComparison.Ordinal) ? Axes.WestSouth : Axes.EastNorth;
    }

    private WktNode? Parameter(string[] names) => parameters.Find(node => names.Contains(Heading.Squeeze(node.Name)));

    private double? Angle(params string[] names) =>
        Parameter(names) is { } angle ? Degrees(angle, DegreesPerUnit) : null;

    private double Length(params string[] names) =>
        Parameter(names) is { } length ? length.Number(1) * (UnitOf(length) ?? MetresPerUnit) : 0;
}
