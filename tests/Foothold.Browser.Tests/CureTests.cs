using System.Text.Json.Nodes;

namespace Foothold.Browser.Tests;

/// <summary>A cure that the command line gives as JSON is a control on the page.</summary>
public sealed class CureTests(Chromium chromium) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task UnitsAndAColumn_AreChosenBesideTheirProblems_EachForItsOwnTable()
    {
        var patches = Enumerable.Range(0, 6).Select(row => $"p{row},{500 + (row * 1.11)},7000,0,{row / 100.0},1\n");
        var surveys = Enumerable
            .Range(0, 24)
            .Select(row => $"p{row % 6},{2000 + (row / 6)},{(row % 5 < 3 ? 1 : 0)},0\n");
        var scenario =
            """{"patches": "patches.csv", "surveys": "visits.csv", "model": "fit", "horizon": 5, "budget": 2}""";
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(
            folder.Write("patches.csv", $"id,x,y,lon,lat,cost\n{string.Concat(patches)}"),
            folder.Write("visits.csv", $"id,year,MelC,PhoP\n{string.Concat(surveys)}"),
            folder.Write("scenario.json", scenario)
        );

        await Expect(visit["#problems li"]).ToHaveCountAsync(2);
        await Expect(visit["#problems"]).Not.ToContainTextAsync("{");
        await visit.InspectAsync("cures");
        await visit.Field("Units of x and y").ChooseAsync("Kilometres");
        await Expect(visit["#problems li"]).ToHaveCountAsync(1);
        await visit.Field("Column for occupied today").ChooseAsync("MelC");
        await visit.ReadyAsync();

        var keys = JsonNode.Parse(await visit["#scenario-text"].InputValueAsync())!;
        Assert.Equal("""{"path":"patches.csv","units":"km"}""", keys["patches"]!.ToJsonString());
        Assert.Equal("""{"path":"visits.csv","columns":{"occupied":"MelC"}}""", keys["surveys"]!.ToJsonString());
    }

    [Fact]
    public async Task DegreesUnderXAndY_GetTheirSystemFromAField()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(
            folder.Write("ponds.csv", "id,x,y,cost,occupied\na,10.101,52.001,1,1\nb,10.112,52.003,1,0\n")
        );

        await visit.Button("Set: Its coordinate system").ClickAsync();

        await visit.ReadyAsync();
        await Expect(visit["#facts"]).ToContainTextAsync("longitude 10.101 to 10.112");
    }

    [Fact]
    public async Task Guesses_StayAsWarnings_UntilEachIsChanged()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(
            folder.Write("sites.csv", "id,x,y,hectares,Value,Newts\na,1000,0,900,5,Y\nb,1500,0,2,7,N\n"),
            folder.Write("owners.csv", "owner,phone\nAnn,5\n")
        );
        await visit.ReadyAsync();
        var warnings = visit["#warnings"];
        await Expect(warnings).ToContainTextAsync("a cost of 1");
        await Expect(warnings).ToContainTextAsync("owners.csv is not used");
        await Expect(warnings).Not.ToContainTextAsync("{");
        await visit.InspectAsync("guesses");

        await visit.Field("What a patch counts for").ChooseAsync("Its area, in hectares");
        await Expect(visit["#review-notes"]).ToContainTextAsync("occupied hectares");
        await visit.Field("Cost").ChooseAsync("Value");
        await Expect(warnings).Not.ToContainTextAsync("a cost of 1");
        await visit.Button("Remove owners.csv").ClickAsync();
        await Expect(warnings).Not.ToContainTextAsync("owners.csv");
        await Expect(warnings).ToContainTextAsync("Newts was taken for where the species lives");
    }

    [Fact]
    public async Task ARastersLostNoData_AndItsClasses_AreSetBesideTheirProblems()
    {
        const string Header = "ncols 3\nnrows 1\nxllcorner 1000\nyllcorner 1000\ncellsize 100\n";
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(
            folder.Write("cost.asc", $"{Header}5 7 3.4028235e38\n"),
            folder.Write("habitat.asc", $"{Header}41 11 90\n")
        );

        await visit.Button("Set: Its no-data value").ClickAsync();
        await Expect(visit["#problems"]).ToContainTextAsync("classes of land cover");
        await visit.InspectAsync("raster-cures");
        await visit["#problems input[placeholder]"].FillAsync("41, 90");
        await visit.Button("Set: Classes that count").ClickAsync();

        await visit.ReadyAsync();
        await Expect(visit["#facts"]).ToContainTextAsync("2 available");
        await visit["#bands-summary"].ClickAsync();
        await Expect(visit.Field("Classes for share that is habitat")).ToHaveValueAsync("41, 90");
        await visit.InspectAsync("raster-settings");
    }

    [Fact]
    public async Task AMarxanProject_IsStartedFromItsPlanningUnits()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);

        await visit.AddFilesAsync(
            folder.Write("bound.dat", "id1,id2,boundary\n1,2,100\n"),
            folder.Write("pu.dat", "id,cost,status,xloc,yloc\n1,5,0,1000,1000\n2,7,2,1100,1000\n"),
            folder.Write("puvspr.dat", "species,pu,amount\n1,2,3\n")
        );

        await visit.ReadyAsync();
        await Expect(visit["#facts"]).ToContainTextAsync("1 available, 1 conserved");
    }
}
