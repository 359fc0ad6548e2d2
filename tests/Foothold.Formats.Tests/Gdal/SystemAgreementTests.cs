using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Tests.Gis;
using Foothold.Formats.Tests.Rasters;

namespace Foothold.Formats.Tests.Gdal;

/// <summary>Any system of the table, in each way that a file can state it. Datums are not shifted here.</summary>
[Trait("Length", "Long")]
public sealed partial class SystemAgreementTests
{
    // It names no datum, so PROJ keeps longitudes and latitudes as they are.
    private const string Unshifted = "+proj=longlat +ellps=WGS84";

    private static readonly Lazy<string[]> Codes = new(ReadCodes);

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, Foothold.Tests.Seeds.Count(usual: 2, many: 100))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ASystem_PutsAPlaceWhereGdalDoes_AndFindsItAgain(int seed)
    {
        using var gdal = new GdalFolder();
        var random = new Random(seed);

        // Each version of GDAL lacks a few codes, or does not say where they are used.
        var (code, whole) = Enumerable
            .Range(0, 10)
            .Select(_ => random.Pick(Codes.Value))
            .Select(code => (code, Wkt: gdal.Run($"gdalsrsinfo --single-line -o wkt2 {code}", mayFail: true).Trim()))
            .First(system => AreaOfUse().IsMatch(system.Wkt));
        var (longitude, latitude) = PlaceIn(random, AreaOfUse().Match(whole).Groups[1].Value);
        var (x, y) = gdal.Transform(Unshifted, code, longitude, latitude);
        var wkt = Ids().Replace(whole, "");
        gdal.Write("source.asc", RasterScenarioTests.Ascii("1"));
        gdal.Run($"gdal_translate -q -a_srs {wkt} source.asc keys.tif");
        gdal.Run($"gdal_translate -q -a_srs {code} -of AAIGrid source.asc esri.asc");

        string?[] spellings =
        [
            code,
            wkt,
            .. ((string[])["keys.tif", "esri.asc"]).Select(file => gdal.Raster(file).Grid.Crs),
        ];

        Assert.All(spellings, text => AssertPlaces(text!, (x, y), (longitude, latitude)));
    }

    [Theory]
    [InlineData("UTM\nZone 33\nDatum WGS84\nUnits METERS\nYshift 10000000\nParameters", 15.5, -20)]
    [InlineData("STATEPLANE\nFipszone 3200\nDatum NAD83\nUnits FEET\nParameters", -79, 35.6)]
    [InlineData(
        "ALBERS\nDatum NAD27\nUnits METERS\nParameters\n29 30 0.0 /* 1st\n45 30 0.0\n-96 0 0.0\n23 0 0.0\n0.0\n0.0",
        -110,
        44
    )]
    [InlineData(
        "LAMBERT\nSpheroid GRS80\nUnits 3.28084\nParameters\n43 0 0\n45 30 0\n-120 30 0\n41 45 0\n400000\n0",
        -122,
        44
    )]
    [InlineData("TRANSVERSE\nSpheroid INT1909\nUnits METERS\nParameters\n0.9996\n-1 30 0\n0 0 0\n500000\n0", -2, 40)]
    public void AnArcInfoPrj_PutsAPlaceWhereGdalDoes(string keywords, double longitude, double latitude)
    {
        using var gdal = new GdalFolder();
        var text = $"Projection {keywords}\n";
        gdal.Write("a.prj", text);
        gdal.Write("a.asc", RasterScenarioTests.Ascii("1"));
        var wkt = gdal.Run($"gdalsrsinfo --single-line -o wkt2 a.asc").Trim();

        AssertPlaces(text, gdal.Transform(Unshifted, wkt, longitude, latitude), (longitude, latitude));
    }

    private static void AssertPlaces(string text, (double X, double Y) onMap, (double X, double Y) degrees)
    {
        var crs = CrsText.Parse(text) with { Shift = null };
        var unprojection = new Unprojection(crs);
        var (x, y) = (onMap.X * crs.MetresPerUnit, onMap.Y * crs.MetresPerUnit);
        var step = crs.IsDegrees ? 0.2 : 20_000;

        var (longitude, latitude) = unprojection.ToLonLat(x, y);
        var back = unprojection.FromLonLat(longitude, latitude, (x + step, y - step));

        Assert.InRange(Earth.PositionOf(longitude, latitude).DistanceTo(Earth.PositionOf(degrees.X, degrees.Y)), 0, 1);
        Assert.InRange(double.Hypot(back.X - x, back.Y - y), 0, 1e-7 * step);
    }

    /// <param name="box">South, west, north and east.</param>
    private static (double Longitude, double Latitude) PlaceIn(Random random, string box)
    {
        double Between(double from, double to) =>
            from + ((to - from + (to < from ? 360 : 0)) * (0.3 + (0.4 * random.NextDouble())));

        var sides = Array.ConvertAll(box.Split(','), side => double.Parse(side, CultureInfo.InvariantCulture));
        return (Math.IEEERemainder(Between(sides[1], sides[3]), 360), Between(sides[0], sides[2]));
    }

    private static string[] ReadCodes()
    {
        using var file = File.OpenRead(Repository.PathTo("src/Foothold.Formats/Gis/Systems/systems.tsv.gz"));
        using var text = new StreamReader(new GZipStream(file, CompressionMode.Decompress));
        return
        [
            .. text.ReadToEnd().Split('\n').Where(line => line.StartsWith('E')).Select(line => line.Split('\t')[0]),
        ];
    }

    [GeneratedRegex(@"BBOX\[([^\]]*)\]")]
    private static partial Regex AreaOfUse();

    // Without its own code, a reader must work the system out.
    [GeneratedRegex(@",ID\[""(EPSG|ESRI)"",\d+\](?=(,REMARK\[.*\])?\]$)")]
    private static partial Regex Ids();
}
