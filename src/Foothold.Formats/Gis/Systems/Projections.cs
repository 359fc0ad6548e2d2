using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

internal enum Projection
{
    TransverseMercator,
    Mercator,
    ObliqueMercator,

    /// <summary>The same, with its false origin where the centre line crosses the equator.</summary>
    ObliqueMercatorFromEquator,
    LambertConic,
    Albers,
    EquidistantConic,
    Polyconic,
    Cassini,
    Krovak,
    NewZealand,
    LambertAzimuthal,
    AzimuthalEquidistant,
    Stereographic,
    DoubleStereographic,
    CylindricalEqualArea,
    Equirectangular,
    Sinusoidal,
    Mollweide,
    EckertIV,
    EqualEarth,
}

/// <summary>What each projection is called. scripts/make-crs-table lists the same PROJ names.</summary>
internal static class Projections
{
    // The first name in WKT is the one that is written. The others are GDAL's, Esri's and EPSG's, squeezed.
    private static readonly Entry[] Names =
    [
        new(
            Projection.TransverseMercator,
            "tmerc",
            [
                "Transverse_Mercator",
                "gausskruger",
                "transversemercatorcomplex",
                "transversemercatorsouthorientated",
                "transversemercator3d",
            ],
            [1, 27]
        ),
        new(
            Projection.Mercator,
            "merc",
            ["Mercator_1SP", "mercator", "mercator2sp", "mercatorvarianta", "mercatorvariantb", "mercator1spspherical"],
            [7]
        ),
        new(
            Projection.ObliqueMercator,
            "omerc",
            [
                "Hotine_Oblique_Mercator_Azimuth_Center",
                "obliquemercator",
                "hotineobliquemercatorvariantb",
                "rectifiedskeworthomorphiccenter",
            ],
            [9815]
        ),
        new(
            Projection.ObliqueMercatorFromEquator,
            "",
            [
                "Hotine_Oblique_Mercator",
                "hotineobliquemercatorvarianta",
                "hotineobliquemercatorazimuthnaturalorigin",
                "rectifiedskeworthomorphicnaturalorigin",
            ],
            [3]
        ),
        new(
            Projection.LambertConic,
            "lcc",
            [
                "Lambert_Conformal_Conic_2SP",
                "lambertconformalconic",
                "lambertconformalconic1sp",
                "lambertconicconformal1sp",
                "lambertconicconformal2sp",
                "lambertconicconformal2spmichigan",
                "lambertconicconformal2spbelgium",
                "lambertconformalconic2spbelgium",
            ],
            [8, 9]
        ),
        new(Projection.Albers, "aea", ["Albers_Conic_Equal_Area", "albers", "albersequalarea"], [11]),
        new(Projection.EquidistantConic, "eqdc", ["Equidistant_Conic"], [13]),
        new(Projection.Polyconic, "poly", ["Polyconic", "americanpolyconic"], [22]),
        new(Projection.Cassini, "cass", ["Cassini_Soldner", "cassini"], [18]),
        new(Projection.Krovak, "krovak", ["Krovak", "krovaknorthorientated"], []),
        new(Projection.NewZealand, "nzmg", ["New_Zealand_Map_Grid"], [26]),
        new(
            Projection.LambertAzimuthal,
            "laea",
            ["Lambert_Azimuthal_Equal_Area", "lambertazimuthalequalareaspherical"],
            [10]
        ),
        new(Projection.AzimuthalEquidistant, "aeqd", ["Azimuthal_Equidistant", "modifiedazimuthalequidistant"], [12]),
        new(
            Projection.Stereographic,
            "stere",
            [
                "Stereographic",
                "polarstereographic",
                "polarstereographicvarianta",
                "polarstereographicvariantb",
                "stereographicnorthpole",
                "stereographicsouthpole",
            ],
            [14, 15]
        ),
        new(Projection.DoubleStereographic, "sterea", ["Oblique_Stereographic", "doublestereographic"], [16]),
        new(
            Projection.CylindricalEqualArea,
            "cea",
            [
                "Cylindrical_Equal_Area",
                "lambertcylindricalequalarea",
                "lambertcylindricalequalareaspherical",
                "behrmann",
            ],
            [28]
        ),
        new(
            Projection.Equirectangular,
            "eqc",
            ["Equirectangular", "equidistantcylindrical", "equidistantcylindricalspherical", "platecarree"],
            [17]
        ),
        new(Projection.Sinusoidal, "sinu", ["Sinusoidal"], [24]),
        new(Projection.Mollweide, "moll", ["Mollweide"], []),
        new(Projection.EckertIV, "eck4", ["Eckert_IV"], []),
        new(Projection.EqualEarth, "eqearth", ["Equal_Earth"], []),
    ];

    public static Projection FromProj(string name) => Find(name, entry => name.Length > 0 && entry.Proj == name);

    public static Projection FromWkt(string name) =>
        Find(name, entry => entry.Wkt.Select(Heading.Squeeze).Contains(Heading.Squeeze(name)));

    public static Projection FromGeoTiff(int code) => Find($"GeoTIFF {code}", entry => entry.GeoTiff.Contains(code));

    public static string WktName(this Projection projection) =>
        Names.First(entry => entry.Projection == projection).Wkt[0];

    private static Projection Find(string name, Predicate<Entry> matches) =>
        Array.FindIndex(Names, matches) is >= 0 and var found
            ? Names[found].Projection
            : throw new NotSupportedException($"The projection {Phrases.Quote(name)} is not supported.");

    private sealed record Entry(Projection Projection, string Proj, string[] Wkt, int[] GeoTiff);
}
