using System.Globalization;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Rasters;

/// <summary>Rasters that GDAL wrote, by scripts/make-test-rasters.</summary>
public sealed class RasterFileTests
{
    private static readonly string Folder = Repository.PathTo("tests/Foothold.Formats.Tests/Fixtures/rasters");

    public static TheoryData<string> Files(string kind) =>
        [.. Directory.GetFiles(Folder, kind + "*").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Files), "values")]
    public void EveryLayoutAndType_GivesItsValues(string name)
    {
        var band = GeoTiffReader.BandsIn(Load(name));
        var modulus = int.Parse(name.Split('-')[1], CultureInfo.InvariantCulture);
        var expected = Enumerable
            .Range(0, 37 * 21)
            .Select(cell => (double)((((cell * cell * band) + cell) % modulus) ^ (cell / 3 % 2)))
            .Select(value => name.Contains("signed") ? value - 50 : value / (name.Contains("real") ? 4 : 1));

        var raster = RasterFile.Read(Load(name), _ => null, $"layer{band}");

        Assert.Equal(expected, raster.Values);
        Assert.Equal(
            new Grid(37, 21, 500_000, 5_500_000, 100, 100) { Crs = "EPSG:32632" },
            raster.Grid with
            {
                Keys = null,
            }
        );
    }

    [Theory]
    [MemberData(nameof(Files), "gaps")]
    public void EveryWayToSayNoData_IsUnderstood(string name)
    {
        var raster = RasterFile.Read(Load(name), _ => null, null);

        Assert.Equal(Enumerable.Range(0, 37 * 21).Select(cell => cell < 37 ? double.NaN : 7), raster.Values);
        Assert.Equal(5_500_000, raster.Grid.Top);
    }

    [Theory]
    [MemberData(nameof(Files), "system")]
    public void TheCorner_LiesWhereGdalPutsIt_AlsoInWhatWeWrite(string name)
    {
        var degrees = Array.ConvertAll(name[..^4].Split('_')[1..], number =>
            double.Parse(number, CultureInfo.InvariantCulture)
        );
        var grid = RasterFile.Read(Load(name), _ => null, null).Grid;

        foreach (var written in (Grid[])[grid, grid with { Keys = null }])
        {
            var copy = new SourceFile(
                "copy.tif",
                GeoTiffWriter.Write(written, [("a", new float[grid.Cells]), ("b", new float[grid.Cells])])
            );
            var corner = new GridPlacement(RasterFile.Read(copy, _ => null, "b").Grid).PositionOf(0, 0);
            Assert.InRange(corner.DistanceTo(Earth.PositionOf(degrees[0], degrees[1])), 0, 15);
        }
    }

    [Fact]
    public void EveryTruncation_IsRefused()
    {
        var whole = Load("values-999-real-lzw-predictor.tif");

        for (var length = 0; length < whole.Bytes.Length - 1; length += 7)
        {
            Assert.Throws<InputException>(() =>
                RasterFile.Read(whole with { Bytes = whole.Bytes[..length] }, _ => null, "2")
            );
        }
    }

    [Fact]
    public void HeaderThatClaimsTooMuch_IsRefused_BeforeItTakesMemory()
    {
        var tiff = GeoTiffWriter.Write(new Grid(2, 2, 0, 0, 1, 1), [("a", new float[4])]);
        var directory = BitConverter.ToInt32(tiff, 4);
        tiff.AsSpan(directory + 2 + 8, 2).Fill(0xFF);
        tiff.AsSpan(directory + 2 + 12 + 8, 2).Fill(0xFF);
        var ascii = "ncols 100000\nnrows 100000\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2"u8.ToArray();

        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All([tiff, ascii], bytes =>
            Assert.Contains(
                "25,000,000 cells",
                Assert.Throws<InputException>(() => RasterFile.Read(new("r", bytes), _ => null, null)).Message
            )
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }

    [Fact]
    public void Coverage_IsEachCellsShareOfThePolygon()
    {
        var grid = new Grid(8, 6, 0, 0, 1, 1);
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            Geometry Disc() =>
                new Point((random.NextDouble() * 12) - 2, (random.NextDouble() * 10) - 2).Buffer(
                    0.2 + (4 * random.NextDouble()),
                    2
                );
            var shape = Disc().Union(Disc()).Difference(Disc());

            var shares = Coverage.Of(shape, grid).ToDictionary();

            Assert.All(Enumerable.Range(0, grid.Cells), cell =>
                Assert.Equal(
                    shape.Intersection(Layers.Square(cell % 8, cell / 8, 1)).Area,
                    shares.GetValueOrDefault(cell),
                    1e-5
                )
            );
        }
    }

    private static SourceFile Load(string name) => new(name, File.ReadAllBytes(Path.Combine(Folder, name)));
}
