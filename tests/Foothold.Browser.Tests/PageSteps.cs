using System.Globalization;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace Foothold.Browser.Tests;

/// <summary>What a planner does on the page.</summary>
internal static class PageSteps
{
    private const string SeriousFaults = """
        async () => (await axe.run()).violations
          .filter(fault => ['serious', 'critical'].includes(fault.impact))
          .map(fault => `${fault.id}: ${fault.nodes.map(node => node.target)}`)
        """;

    public static ILocator Button(this Visit visit, string name) =>
        visit.Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Field(this Visit visit, string label) =>
        visit.Page.GetByLabel(label, new() { Exact = true }).Filter(new() { Visible = true });

    public static Task ChooseAsync(this ILocator list, string text) =>
        list.SelectOptionAsync(new SelectOptionValue { Label = text });

    public static Task AddFilesAsync(this Visit visit, params string[] paths) =>
        visit["#files"].SetInputFilesAsync(paths);

    public static Task ReadyAsync(this Visit visit) =>
        Expect(visit["#review-status"]).ToContainTextAsync("Ready to plan");

    /// <summary>Starts a run of the open scenario that needs no clock to end soon, and waits for its answer.</summary>
    public static async Task<JsonNode> PlanAsync(this Visit visit, PageHost host)
    {
        await visit.Button("4. Plan").ClickAsync();
        await visit["[name=trueGap]"].FillAsync("15");
        return await visit.RunAsync(host, () => visit["#start .primary"].ClickAsync());
    }

    /// <summary>Does something that starts a run, and returns its result.json once the page shows it.</summary>
    public static async Task<JsonNode> RunAsync(this Visit visit, PageHost host, Func<Task> start)
    {
        var before = new Uri(visit.Page.Url).Fragment;
        await start();
        await visit.Page.WaitForFunctionAsync("before => location.hash !== before", before);
        var id = await visit.Page.EvaluateAsync<string>("location.hash.slice(1)");
        await Expect(visit["#run-report a"]).ToHaveAttributeAsync("href", $"/api/runs/{id}/files/report.html");
        await Expect(visit["#run-status"]).ToHaveTextAsync("completed");
        return JsonNode.Parse(await host.Http.GetStringAsync($"/api/runs/{id}/files/result.json"))!;
    }

    /// <summary>Opens the report, which must give the page's answer and have a map.</summary>
    public static async Task ReadReportAsync(this Visit visit)
    {
        var report = await visit.Page.RunAndWaitForPopupAsync(() => visit["#run-report a"].ClickAsync());
        await Expect(report.Locator("#scale span")).ToContainTextAsync("m");
        await Expect(visit["#run-answer"]).ToContainTextAsync(await report.Locator("h1").InnerTextAsync());
        await report.CloseAsync();
    }

    /// <summary>Unpacks the zip that a button gives into a folder.</summary>
    public static async Task DownloadAsync(this Visit visit, string button, TempFolder folder)
    {
        var download = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Button(button).ClickAsync());
        await ZipFile.ExtractToDirectoryAsync(await download.PathAsync(), folder.Path);
    }

    /// <summary>
    /// Holds what is in view to axe-core and to the window's width, on a laptop and on a phone. FOOTHOLD_SCREENSHOTS
    /// names a folder for a picture of each.
    /// </summary>
    public static async Task InspectAsync(this Visit visit, string step, [CallerMemberName] string test = "")
    {
        var page = visit.Page;
        if (await page.EvaluateAsync<bool>("!window.axe"))
        {
            await page.EvaluateAsync(
                await File.ReadAllTextAsync(Repository.PathTo("node_modules/axe-core/axe.min.js"))
            );
        }

        foreach (var width in (int[])[390, 1366])
        {
            await page.SetViewportSizeAsync(width, 800);
            Assert.Empty(await page.EvaluateAsync<string[]>(SeriousFaults));
            Assert.Equal(width, await page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
            if (Environment.GetEnvironmentVariable("FOOTHOLD_SCREENSHOTS") is { Length: > 0 } folder)
            {
                var name = string.Create(CultureInfo.InvariantCulture, $"{test.Split('_')[0]}-{step}-{width}.png");
                await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name), FullPage = true });
            }
        }
    }
}
