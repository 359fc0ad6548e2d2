using System.Globalization;
using Microsoft.Playwright;

namespace Foothold.Browser.Tests;

public sealed class ReportTests(Chromium chromium, Reports reports) : IClassFixture<Reports>
{
    private const string Picture =
        "async canvas => { await new Promise(requestAnimationFrame); return canvas.toDataURL(); }";

    [Fact]
    public async Task Map_ZoomsPansAndReturns()
    {
        await using var visit = await chromium.OpenAsync(await reports.Example);
        var (canvas, scale) = (visit["#map canvas"], visit["#scale span"]);
        await Expect(scale).ToHaveTextAsync("10 km");
        var whole = await canvas.EvaluateAsync<string>(Picture);

        await visit["#zoom-in"].ClickAsync(new() { ClickCount = 3 });
        await Expect(scale).ToHaveTextAsync("2 km");
        var zoomed = await canvas.EvaluateAsync<string>(Picture);
        await canvas.DragToAsync(
            canvas,
            new()
            {
                SourcePosition = new() { X = 300, Y = 300 },
                TargetPosition = new() { X = 500, Y = 200 },
            }
        );
        await visit.Page.Mouse.MoveAsync(0, 0);
        Assert.NotEqual(zoomed, await canvas.EvaluateAsync<string>(Picture));
        await canvas.HoverAsync();
        await visit.Page.Mouse.WheelAsync(0, 200);
        await Expect(scale).ToHaveTextAsync("5 km");
        await visit["#zoom-all"].ClickAsync();

        Assert.Equal(whole, await canvas.EvaluateAsync<string>(Picture));
        await Expect(visit["#legend"]).ToContainTextAsync("To buyConserved");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task Fit_ShowsItsVerdict_AndFourChartsWithTheirBands()
    {
        await using var visit = await chromium.OpenAsync(
            await reports.RunAsync("fit", Repository.PathTo("examples/meadows"))
        );

        await Expect(visit[".verdict"]).ToContainTextAsync("deserves some trust");
        await Expect(visit[".fit figure svg"]).ToHaveCountAsync(4);
        await Expect(visit[".fit figure polygon"]).ToHaveCountAsync(3);
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task SpeciesClimateAndDates_LeadWithWhatToBuyNow_AndTheMapShowsEachSpeciesByYear()
    {
        var report = await reports.RunAsync(
            "plan",
            Repository.PathTo("examples/ridge"),
            "--max-iterations",
            "1",
            "--validation-samples",
            "100"
        );
        await using var visit = await chromium.OpenAsync(report);
        var canvas = visit["#map canvas"];
        List<string> pictures = [await canvas.EvaluateAsync<string>(Picture)];

        await visit["#species-shown"].SelectOptionAsync("brook frog");
        pictures.Add(await canvas.EvaluateAsync<string>(Picture));
        await visit["#year"].FillAsync("0");
        pictures.Add(await canvas.EvaluateAsync<string>(Picture));

        Assert.Equal(3, pictures.Distinct().Count());
        await Expect(visit["h1"]).ToContainTextAsync(" now for ");
        await Expect(visit["#waiting"]).ToContainTextAsync("With all the money now");
        await Expect(visit["#each-species tbody tr"]).ToHaveCountAsync(2);
        await Expect(visit["#legend"]).ToContainTextAsync("To buy later");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task ManySmallCells_AreAMosaic_ThatFollowsTheSlider_AndAnswersThePointer()
    {
        using var folder = new TempFolder();
        var costs = string.Join(' ', Enumerable.Repeat(1, 70 * 70));
        folder.Write("cost.asc", $"ncols 70 nrows 70 xllcorner 1000 yllcorner 1000 cellsize 100 {costs}");
        folder.Write(
            "scenario.json",
            """
            { "patches": { "rasters": { "cost": "cost.asc" } }, "occupied": [2485], "horizon": 6, "budget": 30, "samples": 2,
              "model": { "type": "territorial", "radius": 110, "alpha": 0, "decay": 1, "extinction": 0 } }
            """
        );
        var report = await reports.RunAsync("plan", folder.Path, "--method", "greedy", "--validation-samples", "20");
        await using var visit = await chromium.OpenAsync(report);
        var canvas = visit["#map canvas"];
        await visit["#zoom-all"].ClickAsync();
        var last = await canvas.EvaluateAsync<string>(Picture);

        await visit["#year"].FillAsync("0");

        Assert.NotEqual(last, await canvas.EvaluateAsync<string>(Picture));
        await Expect(visit["#shaded"]).ToBeVisibleAsync();
        await canvas.HoverAsync();
        await Expect(visit["#map .tip div"].First).ToContainTextAsync("Parcel 24");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task Slider_ChangesThePatchesChances()
    {
        await using var visit = await chromium.OpenAsync(await reports.Row);
        var canvas = visit["#map canvas"];
        var last = await canvas.EvaluateAsync<string>(Picture);

        // The middle of the map is the third patch, which the species reaches in year 2.
        await visit["#year"].FillAsync("1");
        Assert.NotEqual(last, await canvas.EvaluateAsync<string>(Picture));
        await canvas.HoverAsync();
        await Expect(visit["#map .tip div"].Last).ToHaveTextAsync("0% chance of being occupied in year 1");
        await visit["#year"].PressAsync("ArrowRight");
        await visit.Page.Mouse.MoveAsync(0, 0);
        await canvas.HoverAsync();
        await Expect(visit["#map .tip div"].Last).ToHaveTextAsync("100% chance of being occupied in year 2");
        await visit["#play"].ClickAsync();

        await Expect(visit["#year-shown"]).ToHaveTextAsync("Year 4");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task Table_SortsByNumberInBothDirections()
    {
        await using var visit = await chromium.OpenAsync(await reports.Example);
        async Task<double[]> Costs() =>
            [
                .. (await visit["#chosen td:nth-child(2)"].AllTextContentsAsync()).Select(cell =>
                    double.Parse(cell, CultureInfo.InvariantCulture)
                ),
            ];
        var before = await Costs();
        var header = visit["#chosen"].GetByRole(AriaRole.Button, new() { Name = "Cost" });

        await header.ClickAsync();
        Assert.Equal(before.OrderDescending(), await Costs());
        await header.ClickAsync();
        Assert.Equal(before.Order(), await Costs());

        Assert.NotEqual(before, await Costs());
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task AwkwardIds_StayText_InTablesAndOnTheMap()
    {
        await using var visit = await chromium.OpenAsync(await reports.Row);

        await Expect(visit["#chosen td:first-child, #missed td:first-child"]).ToHaveTextAsync(Reports.AwkwardIds);
        await Expect(visit["header b"]).ToHaveTextAsync("<b>row</b>");
        foreach (var (link, id) in (await visit["a[data-parcel]"].AllAsync()).Zip(Reports.AwkwardIds))
        {
            await link.ClickAsync();
            await visit["#map canvas"].HoverAsync();
            await Expect(visit["#map .tip"]).ToContainTextAsync($"Parcel {id}:");
        }

        await Expect(visit["img"]).ToHaveCountAsync(0);
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task Sweep_DrawsAPointForEachBudget_AndFitsAPhone()
    {
        await using var visit = await chromium.OpenAsync(
            await reports.RunAsync(
                "sweep",
                reports.RowScenario(),
                "--budgets",
                "10,30,60",
                "--validation-samples",
                "20"
            ),
            width: 360
        );

        await visit["#sweep-chart svg"].HoverAsync();

        await Expect(visit["#sweep-chart .tip"]).ToContainTextAsync("Budget 30Expected, on fresh samples: 3");
        await Expect(visit["#across-budgets .mark"]).ToHaveCountAsync(6);
        Assert.Equal(360, await visit.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task WithoutScripts_TheAnswerAndTablesRemain()
    {
        await using var visit = await chromium.OpenAsync(await reports.Row, scripts: false);

        await Expect(visit["h1"]).ToHaveTextAsync("Buy 3 parcels for 60");
        await Expect(visit["#chosen tbody tr"]).ToHaveCountAsync(3);
    }
}
