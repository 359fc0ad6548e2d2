using System.Text.RegularExpressions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Starting;

namespace Foothold.Formats.Tests.Scenarios;

/// <summary>
/// Each folder of Fixtures/cases rebuilds, with made-up values, a fault that was met in planners' files.
/// </summary>
public sealed class PlannersFilesTests
{
    [Theory]
    [InlineData("area-column-feet", "9.29 9.29 9.29")]
    [InlineData("ascii-raster", "3 2")]
    [InlineData("gpkg-multisurface", "4 4 4")]
    [InlineData("kmz-and-geodatabase", "4 4 4")]
    [InlineData("rings-anticlockwise-parts", "5 5 5")]
    public void Areas_AreTrue(string name, string hectares) =>
        Assert.Equal(
            hectares,
            string.Join(' ', Read(name).Landscape.Patches.Select(patch => Math.Round(patch.Hectares, 2)))
        );

    [Theory]
    [InlineData("british-grid-reference", 500)]
    [InlineData("degrees-minutes-seconds", 927)]
    [InlineData("mollweide-planar", 10_000)]
    [InlineData("projection-refused", 10_000)]
    public void Distances_AreTrue(string name, double metres)
    {
        var patches = Read(name).Landscape.Patches;
        Assert.Equal(metres, patches[0].Position.DistanceTo(patches[1].Position), 0.005 * metres);
    }

    [Theory]
    [InlineData("british-grid-reference", -2.8136, 52.7056)]
    [InlineData("degrees-minutes-seconds", -0.5, 51.5028)]
    [InlineData("projection-refused", 150, -35)]
    public void Places_AreTrue(string name, double longitude, double latitude) =>
        Assert.InRange(
            Read(name).Landscape.Patches[0].Position.DistanceTo(Earth.PositionOf(longitude, latitude)),
            0,
            100
        );

    [Theory]
    [InlineData("conefor-nodes-no-header", 4, "1")]
    [InlineData("cpg-88592", 2, "Łąka źródło")]
    [InlineData("puvspr-amount-below-1", 3, "1,2")]
    [InlineData("repeat-visits", 3, "1,3")]
    [InlineData("sightings-by-id", 5, "4,5")]
    [InlineData("tsv-stray-quotes", 6, "1,2,3,4,5,6")]
    public void Occupancy_IsTrue(string name, int count, string occupied)
    {
        var patches = Read(name).Landscape.Patches;
        Assert.Equal(
            (count, occupied),
            (patches.Count, string.Join(',', patches.Where(patch => patch.Occupied).Select(patch => patch.Id)))
        );
    }

    [Theory]
    [InlineData("dat-mixed-separators", "1 5 Available,2 5 Conserved")]
    [InlineData("parcel-in-two-rows", "07-11 100 Available,07-12 50 Available")]
    [InlineData("sf-shortened-locks", "1 10 Conserved,2 10 Excluded,3 10 Available")]
    public void Parcels_AreTrue(string name, string parcels) =>
        Assert.Equal(
            parcels,
            string.Join(
                ',',
                Read(name).Landscape.Parcels.Select(parcel => $"{parcel.Id} {parcel.Cost} {parcel.Status}")
            )
        );

    [Theory]
    [InlineData("conefor-links-no-header", "0>1 1>2 2>0")]
    [InlineData("marxan-bound-one-way", "0>1 1>0 1>2 2>1 2>3 3>2")]
    public void Links_AreTrue(string name, string links) =>
        Assert.Equal(
            links,
            string.Join(' ', ((LinksModel)Read(name).Model!).Links.Select(link => $"{link.From}>{link.To}").Order())
        );

    [Theory]
    [InlineData("area-units-unwarned", "patches of 0.4 to 14 m2 suggest other units")]
    [InlineData("mollweide-planar", "measured on the Earth")]
    [InlineData("patch-over-many-parcels", "for 2 patches, a parcel that holds only a part")]
    public void WhatIsLikelyAMistake_GetsAWarning(string name, string warning) =>
        Assert.Contains(new ScenarioReview(Read(name)).Warnings, text => text.Contains(warning));

    [Fact]
    public void Resistances_AreNotRates() =>
        Assert.Contains("look like distances", Assert.Throws<InputException>(() => Read("distances-as-rates")).Message);

    [Fact]
    public void ParcelOnThe180thMeridian_HoldsOnlyWhatLiesInIt()
    {
        var (patches, parcels) = Read("antimeridian-wrong-parcel").Landscape;
        Assert.Equal(["C", "B"], patches.Select(patch => parcels[patch.Parcels.Single()].Id));
    }

    [Fact]
    public void RingThatCrossesItself_CoversBothLobes()
    {
        var patches = Read("self-crossing-polygon").Landscape.Patches;

        Assert.Equal(2.10, patches[0].Hectares, 0.01);
        Assert.Equal(2000, patches[0].Position.DistanceTo(patches[2].Position), 50.0);
    }

    [Fact]
    public void SplitPatches_ShareTheirAreaAndWeight_AmongTheParcels()
    {
        var whole = Read("patch-over-many-parcels").Landscape;

        var split = Load("patch-over-many-parcels").Edit("{", "{\"splitPatches\": true,").Read();

        var pieces = split
            .Landscape.Patches.Where(patch => patch.Id.StartsWith("1/", StringComparison.Ordinal))
            .ToList();
        Assert.Equal(4, pieces.Count);
        Assert.Equal(whole.Patches[0].Area, pieces.Sum(piece => piece.Area), 100.0);
        Assert.Equal(0.25, pieces[0].Weight, 0.01);
        Assert.Equal(pieces[0].Area, split.Geography!.Native.Patches[0].Area, 0.002 * pieces[0].Area);
        Assert.Empty(split.Warnings);
    }

    [Theory]
    [InlineData("p.gdb")]
    [InlineData("gdb.zip")]
    public void Geodatabase_IsNamed_WithTheCommandThatConvertsIt(string path) =>
        Load("kmz-and-geodatabase").Edit("p.kmz", path).IsRefusedWith("File Geodatabase", "ogr2ogr converted.gpkg");

    [Theory]
    [InlineData("header-taken-from-y-cell", "patches.csv", "Ash Elm Oak", 1)]
    [InlineData("conefor-nodes-no-header", "nodes.txt", "1 2 3 4", 0)]
    public void Init_FindsTheHeadings_OrThatThereAreNone(string name, string file, string ids, int occupied)
    {
        using var folder = new TempFolder();
        Starter.WriteFor([Path.Combine(FolderOf(name), file)], null, null, folder.PathTo("scenario.json"));
        var text = File.ReadAllText(folder.PathTo("scenario.json"));
        const string Unplaced = "\"model\": {\"type\": \"links\", \"links\": \"l.csv\", \"extinction\": 0}";
        folder.Write("l.csv", "from,to,p\n");
        folder.Write("scenario.json", Regex.Replace(text, "\"model\": {[^}]*}", occupied > 0 ? "$0" : Unplaced));

        var patches = ScenarioReader.ReadFile(folder.Path).Landscape.Patches;

        Assert.Equal(
            (ids, occupied),
            (string.Join(' ', patches.Select(patch => patch.Id)), patches.Count(patch => patch.Occupied))
        );
    }

    private static string FolderOf(string name) =>
        Repository.PathTo($"tests/Foothold.Formats.Tests/Fixtures/cases/{name}");

    private static Scenario Read(string name) => ScenarioReader.ReadFile(FolderOf(name));

    private static Project Load(string name) => Project.OfCase(name);
}
