using System.Globalization;
using Foothold.Formats.Gis.Systems;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Gis;

/// <summary>Squares of 10 km, against what PROJ makes of them. scripts/make-crs-table wrote the measurements.</summary>
public sealed class CoordinateSystemTests
{
    private static readonly string[][] Measurements =
    [
        .. File.ReadLines(Repository.PathTo("tests/Foothold.Formats.Tests/Gis/proj-measurements.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t')),
    ];

    [Fact]
    public void Codes_AgreeWithProj()
    {
        Assert.True(Measurements.Length >= 200);
        AssertNone(Measurements.Select(row => Disagreement(row, row[0])));
    }

    [Fact]
    public void EveryDialectOfWkt_AgreesWithProj()
    {
        var spelled = Measurements
            .SelectMany(row => row[9..].Where(wkt => wkt.Length > 0).Select(wkt => (row, wkt)))
            .ToList();

        Assert.True(spelled.Count >= 100);
        AssertNone(spelled.Select(one => Disagreement(one.row, one.wkt)));
    }

    [Fact]
    public void OurOwnWkt_MeansTheSameSystem() =>
        AssertNone(
            Measurements.Select(row => Disagreement(row, WktWriter.Write(CrsText.Parse(row[0]) with { Code = null })))
        );

    [Theory]
    [InlineData("+proj=utm +zone=17 +datum=WGS84 +units=m +no_defs", 630084, 4833438, -79.387139, 43.642567)]
    [InlineData("+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 +ellps=GRS80", 3962799.45, 2999718.85, 5, 50)]
    public void ProjStrings_AreRead_AndPlacesAreFoundBothWays(string text, double x, double y, double lon, double lat)
    {
        var unprojection = new Unprojection(CrsText.Parse(text));

        var found = unprojection.FromLonLat(lon, lat, near: (x + 300_000, y - 200_000));

        Assert.InRange(double.Hypot(found.X - x, found.Y - y), 0, 1);
    }

    [Theory]
    [InlineData("ESRI:54030", "not supported")]
    [InlineData("+proj=tmerc +lon_wrap=180", "lon_wrap")]
    [InlineData("PROJCS[\"a\",GEOGCS[", "cut short")]
    public void WhatWeCannotCompute_IsRefused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<NotSupportedException>(() => CrsText.Parse(text)).Message);

    private static void AssertNone(IEnumerable<string?> disagreements)
    {
        var all = disagreements.OfType<string>().ToList();
        Assert.True(all.Count == 0, $"{all.Count} disagree:\n{string.Join('\n', all)}");
    }

    private static string? Disagreement(string[] row, string text)
    {
        var numbers = Array.ConvertAll(row[1..9], number => double.Parse(number, CultureInfo.InvariantCulture));
        var (x, y, side) = (numbers[0], numbers[1], numbers[2]);
        try
        {
            var crs = CrsText.Parse(text);
            var unprojection = new Unprojection(crs);
            var square = new Polygon(
                new LinearRing([new(x, y), new(x + side, y), new(x + side, y + side), new(x, y + side), new(x, y)])
            ).Moved((east, north) => unprojection.ToLonLat(east * crs.MetresPerUnit, north * crs.MetresPerUnit));
            var corners = Array.ConvertAll(square.Coordinates, corner => Earth.PositionOf(corner.X, corner.Y));
            double[] ours =
            [
                corners[0].DistanceTo(corners[1]),
                corners[0].DistanceTo(corners[3]),
                Earth.AreaOf(square),
            ];
            var error = ours.Zip(numbers[5..], (one, other) => Math.Abs((one / other) - 1)).Max();

            // PROJ's place is on the system's own datum, which can lie two kilometres from WGS 84.
            var away = corners[0].DistanceTo(Earth.PositionOf(numbers[3], numbers[4]));
            return error <= 0.005 && away < 2500 ? null : $"{row[0]} by {error:P2} and {away:F0} m: {text}";
        }
        catch (Exception error) when (error is NotSupportedException or ArgumentException)
        {
            return $"{row[0]} {error.Message} {text}";
        }
    }
}
