using System.Text;
using System.Text.RegularExpressions;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tests.Scenarios;

namespace Foothold.Formats.Tests.Gis;

/// <summary>A damaged raster or layer is refused with a message, or else its plan can be written.</summary>
[Trait("Length", "Long")]
public sealed partial class DamagedGisFileTests
{
    // What the limits on input promise.
    private const long MostBytes = 1L << 30;

    private static readonly string[] OddNumbers =
    [
        "0",
        "-1",
        "1e308",
        "-1e308",
        "1e-308",
        "NaN",
        "90",
        "2147483648",
        "",
    ];

    [Theory]
    [InlineData("arcinfo-prj", "cost.prj")]
    [InlineData("arcinfo-prj", "cost.asc")]
    [InlineData("aux-crs", "cost.tif.aux.xml")]
    [InlineData("aux-scale", "cost.tif.aux.xml")]
    [InlineData("geokeys-grads", "cost.tif")]
    [InlineData("geokeys-meridian", "cost.tif")]
    [InlineData("local-crs-feet", "cost.tif")]
    [InlineData("mask-alpha", "cost.tif")]
    [InlineData("msk-sidecar", "cost.tif.msk")]
    [InlineData("raster-over-multipart", "cost.tif")]
    [InlineData("raster-over-multipart", "patches.geojson")]
    [InlineData("resistance-block-middle", "resistance.tif")]
    [InlineData("circuitscape-one-short", "r_resistances.out")]
    [InlineData("geojson-nan", "p.geojson")]
    [InlineData("gpkg-unknown-datum", "p.prj")]
    [InlineData("kml-xsi", "p.kml")]
    [InlineData("shapefile-edited", "p.shp")]
    [InlineData("shapefile-edited", "p.shx")]
    [InlineData("wkt2-boundcrs", "p.prj")]
    public async Task ADamagedFile_GetsAMessageOrAPlan_AndNeverHangs(string name, string file)
    {
        var project = GisCase.Load(name);
        var original = project.Files[file];
        var (refused, stop) = (0, TestContext.Current.CancellationToken);
        for (var seed = 0; seed < Seeds.Count(usual: 30, many: 2000); seed++)
        {
            project.With(file, Damaged(original, new Random(seed)));

            var error = await Record.ExceptionAsync(() =>
                Task.Run(() => ReadAndWrite(project), stop).WaitAsync(ChildProcess.Patience, stop)
            );

            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.NotEqual(0, refused);
    }

    private static void ReadAndWrite(Project project)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            var scenario = project.Read();
            Assert.NotEmpty(new ScenarioReview(scenario).Facts);
            Assert.True(double.IsFinite(scenario.Cost() + scenario.Hectares()));
            Assert.NotEmpty(scenario.MapsOfPlan([scenario.Landscape.Parcels[0].Id]).ToList());
        }
        finally
        {
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        }
    }

    // Bytes that move break most files at once, so two times in three only a value is changed.
    private static byte[] Damaged(byte[] original, Random random)
    {
        if (random.Next(3) == 0)
        {
            return MutationTests.Mutated(original, random);
        }

        if (!original.Contains((byte)0))
        {
            var text = Encoding.UTF8.GetString(original);
            var number = random.Pick(Number().Matches(text).ToArray());
            return Encoding.UTF8.GetBytes(
                text[..number.Index] + random.Pick(OddNumbers) + text[(number.Index + number.Length)..]
            );
        }

        byte[] bytes = [.. original];
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            bytes[random.Next(bytes.Length)] = random.Pick<byte>(0, 1, 0x7F, 0x80, 0xFF, (byte)random.Next(256));
        }

        return bytes;
    }

    [GeneratedRegex(@"-?[0-9][0-9.]*")]
    private static partial Regex Number();
}
