using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Foothold.Browser.Tests;

/// <summary>From a planner's own files to a report, with no JSON typed.</summary>
public sealed class PlanningPageTests(Chromium chromium) : IDisposable
{
    private static readonly string Ponds = Repository.PathTo("examples/ponds/ponds.csv");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("open")]
    [InlineData("serve")]
    public async Task Ponds_ArePlanned_ThenAgainWithoutAParcel_AndCompared(string command)
    {
        using var host = command == "open" ? await PageHost.OpenAsync() : await PageHost.ServeAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.InspectAsync("empty");

        await visit.AddFilesAsync(Ponds);
        await Expect(visit["#problems"]).ToContainTextAsync("ponds.csv");
        await Expect(visit["#map-area canvas"]).ToBeVisibleAsync();
        await visit.InspectAsync("problem");
        await visit.Button("Leave them out").ClickAsync();
        await visit.Field("Occupied today").ChooseAsync("Newts");
        await visit.ReadyAsync();
        await visit.InspectAsync("land");

        await visit.Button("Next: the species").ClickAsync();
        await visit.Field("How it spreads").ChooseAsync("Patches that differ in area");
        await visit.Field("Dispersal distance, in metres").FillAsync("400");
        await visit.ReadyAsync();
        await Expect(visit["#reach"]).ToContainTextAsync("nine new colonies in ten");
        await visit.InspectAsync("species");

        await visit.Button("Next: the money").ClickAsync();
        await visit.Field("Budget").FillAsync("200000");
        await visit.Field("Years ahead").FillAsync("10");
        await visit.InspectAsync("money");
        var first = await visit.PlanAsync(host);
        Assert.Equal((200_000, 10), ((int)first["budget"]!, (int)first["horizon"]!));
        await visit.ReadReportAsync();

        var id = (string)first["plan"]![0]!;
        await visit.Button(id).ClickAsync();
        await Expect(visit["#parcel-reasons"]).ToContainTextAsync("95% interval");
        await visit.Button("Exclude it").ClickAsync();
        await visit.InspectAsync("parcel");
        var second = await visit.RunAsync(host, () => visit.Button("Plan again").ClickAsync());
        Assert.DoesNotContain(id, second["plan"]!.AsArray().GetValues<string>());

        await visit.Button("Compare").ClickAsync();
        await Expect(visit["#comparison"]).ToContainTextAsync("On the same 2,000 futures");
        await Expect(visit["#comparison li"].Nth(2)).ToContainTextAsync(id);
        await visit.InspectAsync("compared");

        await visit.DownloadAsync("Download everything", folder);
        using var check = new ChildProcess("dotnet", [ServeProcess.Program, "check", folder.Path]);
        Assert.True(await check.ExitAsync() == 0, check.Output);
        Assert.Single(Directory.GetFiles(folder.Path, "plan.gpkg", SearchOption.AllDirectories));
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task Rasters_ArePlanned_AndACellIsRequiredByAClick()
    {
        string Raster(string name, Func<int, int> value) =>
            folder.Write(
                name,
                $"ncols 20 nrows 20 xllcorner 1000 yllcorner 1000 cellsize 100 {string.Join(' ', Enumerable.Range(0, 400).Select(value))}"
            );
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);

        await visit.AddFilesAsync(
            Raster("cost.asc", cell => 1 + (cell * 7 % 5)),
            Raster("newts.asc", cell => cell is 42 or 43 ? 1 : 0)
        );
        await visit.Field("Occupied today").ChooseAsync("newts.asc");
        await visit.ReadyAsync();
        await visit.InspectAsync("land");
        await visit.Button("3. Money").ClickAsync();
        await visit.Field("Budget").FillAsync("40");
        await visit.Field("Years ahead").FillAsync("6");
        var first = await visit.PlanAsync(host);
        await visit.ReadReportAsync();

        await visit["#zoom-all"].ClickAsync();
        await visit["#map-area .surface"].ClickAsync();
        await visit.Button("Require it").ClickAsync();
        var id = await visit["#parcel-id"].InputValueAsync();
        await visit.InspectAsync("parcel");
        var second = await visit.RunAsync(host, () => visit.Button("Plan again").ClickAsync());

        Assert.DoesNotContain(id, first["plan"]!.AsArray().GetValues<string>());
        Assert.Contains(id, second["plan"]!.AsArray().GetValues<string>());
        await Expect(visit["#run-files"]).ToContainTextAsync("plan.tif");
        var third = await visit.RunAsync(host, () => visit.Button("Find other good plans").ClickAsync());
        Assert.NotEmpty(third["alternatives"]!.AsArray());
        await visit.Button("Show on the map").First.ClickAsync();
        await visit.InspectAsync("alternatives");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task Surveys_AreFitted_AndPlannedOn()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);

        await visit.AddFilesAsync(Repository.PathTo("examples/meadows/meadows.csv"));
        await visit.ReadyAsync();
        await visit.Button("Next: the species").ClickAsync();
        await visit.Button("Fit the model now").ClickAsync();
        await Expect(visit["#fits"]).ToContainTextAsync("deserves some trust");
        await Expect(visit["#reach"]).ToContainTextAsync("nine new colonies in ten");
        await visit.InspectAsync("fit");
        await visit.Button("Next: the money").ClickAsync();
        await visit.Field("Years ahead").FillAsync("5");
        await visit.PlanAsync(host);

        await visit.ReadReportAsync();
        await Expect(visit["#run-files"]).ToContainTextAsync("fit.json");
        await visit.InspectAsync("plan");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task TwoSpecies_WithTargets_AndMoneyByTheYear_AreSetInFields()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(Repository.PathTo("examples/ridge/cells.csv"));
        await visit.Field("Occupied today").ChooseAsync("vole");
        await visit.ReadyAsync();

        await visit.Button("Next: the species").ClickAsync();
        await visit.Button("Add a species").ClickAsync();
        await visit.Field("Name").Last.FillAsync("frog");
        await visit.Field("Where it lives today").Last.ChooseAsync("Column frog");
        await visit.Field("Target, in patches").Last.FillAsync("3");
        await visit.ReadyAsync();
        await visit.InspectAsync("species");
        await visit.Button("Next: the money").ClickAsync();
        await visit.Field("Budget").FillAsync("60000");
        await visit.Field("Years ahead").FillAsync("4");
        await visit.Field("More money arrives in year").FillAsync("2");
        await visit.Button("Add that year").ClickAsync();
        await visit.Field("In year 2").FillAsync("50000");
        await visit.ReadyAsync();
        await visit.InspectAsync("money");
        var result = await visit.PlanAsync(host);

        var frog = result["species"]![1]!;
        Assert.Equal(("frog", 3, 110_000), ((string)frog["name"]!, (int)frog["target"]!, (int)result["budget"]!));
        Assert.Contains(result["purchases"]!.AsArray(), purchase => (int)purchase!["year"]! == 2);
        await Expect(visit["#plan-parcels .soft"]).ToHaveTextAsync(["To buy now:", "In year 2:"]);
        await visit.InspectAsync("plan");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task TheMainPath_WorksByKeyboard()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        var keys = visit.Page.Keyboard;

        var chooser = await visit.Page.RunAndWaitForFileChooserAsync(() => PressAsync(visit["#files"]));
        await chooser.SetFilesAsync(Ponds);
        await PressAsync(visit.Button("Leave them out"));
        await visit.ReadyAsync();
        await ReachAsync(visit.Field("Occupied today"));
        await keys.TypeAsync("Newts");
        await PressAsync(visit.Button("Next: the species"));
        await PressAsync(visit.Button("Next: the money"));
        await ReachAsync(visit.Field("Years ahead"));
        await keys.TypeAsync("5");
        await PressAsync(visit.Button("Next: the plan"));
        await ReachAsync(visit["[name=trueGap]"]);
        await keys.TypeAsync("15");
        var first = await visit.RunAsync(host, () => keys.PressAsync("Enter"));
        var id = (string)first["plan"]![0]!;
        await PressAsync(visit.Button(id));
        await PressAsync(visit.Button("Exclude it"));
        var second = await visit.RunAsync(host, () => PressAsync(visit.Button("Plan again")));
        await PressAsync(visit.Button("Compare"));

        Assert.Equal((5, id), ((int)second["horizon"]!, (string)second["excluded"]![0]!));
        await Expect(visit["#comparison"]).ToContainTextAsync("On the same");
        Assert.Empty(visit.Problems);

        async Task ReachAsync(ILocator control)
        {
            await Expect(control).ToBeVisibleAsync();
            for (
                var presses = 0;
                !await control.EvaluateAsync<bool>("control => control === document.activeElement");
                presses++
            )
            {
                Assert.True(presses < 100, $"Tab never reaches {control}.");
                await keys.PressAsync("Tab");
            }
        }

        async Task PressAsync(ILocator control)
        {
            await ReachAsync(control);
            await keys.PressAsync("Enter");
        }
    }

    [Fact]
    public async Task AScenarioThatIsEdited_KeepsItsOtherKeys()
    {
        var original = Repository.PathTo("examples/ridge");
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(Directory.GetFiles(original));
        await visit.ReadyAsync();

        await visit.Button("3. Money").ClickAsync();
        await visit.Field("Most parcels to buy").FillAsync("7");
        await visit.Button("1. Land").ClickAsync();
        await visit.Page.GetByText("The scenario as a file").ClickAsync();
        await visit.DownloadAsync("Download it with its files", folder);

        var expected = JsonNode.Parse(File.ReadAllText(Path.Combine(original, "scenario.json")))!;
        expected["maxParcels"] = 7;
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(File.ReadAllText(folder.PathTo("scenario.json")))));
        Assert.Equal(
            File.ReadAllBytes(Path.Combine(original, "cells.csv")),
            File.ReadAllBytes(folder.PathTo("cells.csv"))
        );
    }

    [Fact]
    public async Task Markup_InIdsHeadingsAndFileNames_StaysText()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        const string FileName = "&lt;b&gt; 'my' & ponds.csv";
        var rows = Enumerable.Range(0, 4).Select(row => $"{Markup}{row},{row * 100},0,1,{(row == 0 ? 1 : 0)},a\n");
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        var table = System.Text.Encoding.UTF8.GetBytes($"id,x,y,cost,occupied,{Markup}\n{string.Concat(rows)}");
        FilePayload Named(string name) =>
            new()
            {
                Name = name,
                MimeType = "text/csv",
                Buffer = table,
            };

        await visit["#files"].SetInputFilesAsync(Named($"{Markup}.csv"));
        await Expect(visit["#file-list span"]).ToHaveTextAsync($"{Markup}.csv");
        await Expect(visit["#findings"]).ToContainTextAsync(Markup);
        await Expect(visit["img"]).ToHaveCountAsync(0);
        await visit.Button("Start afresh").ClickAsync();
        await visit["#files"].SetInputFilesAsync(Named(FileName));
        await visit.ReadyAsync();
        await Expect(visit["#file-list span"]).ToHaveTextAsync(FileName);
        await visit.Field("Status").ChooseAsync(Markup);
        await Expect(visit["#problems"]).ToContainTextAsync(FileName);
        await visit.Field("Status").ChooseAsync("None");
        await visit.Button("3. Money").ClickAsync();
        await visit.Field("Budget").FillAsync("2");
        await visit.PlanAsync(host);
        await visit.Button($"{Markup}0").ClickAsync();
        await visit.Button("Exclude it").ClickAsync();

        await Expect(visit["#parcel-name"]).ToHaveTextAsync($"Parcel {Markup}0");
        await Expect(visit["#locks"]).ToContainTextAsync($"{Markup}0: excluded");
        await Expect(visit["img"]).ToHaveCountAsync(0);
        Assert.All(visit.Problems, problem => Assert.Contains("status of 400", problem, StringComparison.Ordinal));
    }

    [Fact]
    public async Task TheBaseMap_AsksForNoTile_UntilItIsTurnedOn()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);

        // The test answers for the tile server, so nothing leaves the browser.
        const string Tile = "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'/>";
        await visit.Page.RouteAsync(
            url => url.StartsWith("https:", StringComparison.Ordinal),
            route => route.FulfillAsync(new() { Body = Tile, ContentType = "image/svg+xml" })
        );
        await visit.AddFilesAsync(Ponds);
        await Expect(visit["#map-area canvas"]).ToBeVisibleAsync();
        await Expect(visit["#tile-credit"]).ToBeHiddenAsync();
        Assert.Empty(visit.Problems);

        await visit["#base-map"].CheckAsync();

        await Expect(visit[".leaflet-tile-loaded"].First).ToBeAttachedAsync();
        await Expect(visit["#tile-credit"]).ToBeVisibleAsync();
        Assert.All(visit.Problems, request =>
            Assert.StartsWith("Outside request: https://tile.openstreetmap.org/", request, StringComparison.Ordinal)
        );
    }
}
