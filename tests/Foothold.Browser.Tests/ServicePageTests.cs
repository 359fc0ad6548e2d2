using System.IO.Compression;
using System.Net.Http.Json;
using Microsoft.Playwright;

namespace Foothold.Browser.Tests;

public sealed class ServicePageTests(Chromium chromium)
{
    private static readonly string Example = Repository.PathTo("examples/woodpecker");

    [Fact]
    public async Task FromUploadToReport_ThenCancel_AndSchedules()
    {
        using var azurite = await Azurite.StartAsync();
        using var service = await ServeProcess.StartAsync(azurite.ConnectionString);
        await using var visit = await chromium.OpenAsync(service.Url);

        await UploadAsync(visit, Directory.GetFiles(Example));
        await RunToReportAsync(visit);

        // This would take far longer than the test waits.
        await visit["[name=method]"].SelectOptionAsync("dd");
        await visit["[name=budget]"].FillAsync("30%");
        await visit["[name=samples]"].FillAsync("60");
        await visit["[name=gap]"].FillAsync("0");
        await visit["#start button"].ClickAsync();
        await Expect(visit["#run-status"]).ToHaveTextAsync("running");
        await Expect(visit["#chart circle"]).ToHaveCountAsync(2);
        await visit["#cancel"].ClickAsync();
        await Expect(visit["#run-status"]).ToHaveTextAsync("cancelled");
        await Expect(visit["#runs .status"]).ToHaveTextAsync(["cancelled", "completed"]);

        var schedule = new
        {
            cron = "0 3 29 2 *",
            timeZone = "Europe/Helsinki",
            run = new { scenario = "woodpecker" },
        };
        (
            await service.Http.PutAsJsonAsync("/api/schedules/leap", schedule, TestContext.Current.CancellationToken)
        ).EnsureSuccessStatusCode();
        await visit.Page.ReloadAsync();
        await Expect(visit["#schedules tbody"]).ToContainTextAsync("leapwoodpecker0 3 29 2 * (Europe/Helsinki)");
        await Expect(visit["#run-status"]).ToHaveTextAsync("cancelled");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task WithAKey_AsksForIt_ExplainsBadInput_AndOpensTheReport()
    {
        const string Key = "a-key-made-up-for-this-test-only";
        using var folder = new TempFolder();
        await ZipFile.CreateFromDirectoryAsync(
            Example,
            folder.PathTo("woodpecker.zip"),
            TestContext.Current.CancellationToken
        );
        using var azurite = await Azurite.StartAsync();
        using var service = await ServeProcess.StartAsync(azurite.ConnectionString, Key);
        await using var visit = await chromium.OpenAsync(service.Url);

        await visit["#key"].FillAsync(Key);
        await visit["#key-form button"].ClickAsync();
        await visit["#files"].SetInputFilesAsync(Path.Combine(Example, "scenario.json"));
        await Expect(visit["#name"]).ToHaveValueAsync("woodpecker");
        await visit["#upload button"].ClickAsync();
        await Expect(visit["#upload .error"]).ToContainTextAsync("patches.csv");
        await UploadAsync(visit, folder.PathTo("woodpecker.zip"));
        await RunToReportAsync(visit);
        var download = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Page.GetByText("plan.csv").ClickAsync());

        Assert.StartsWith(
            "id,cost,",
            await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken)
        );

        // The browser itself logs the refusals that this test asked for.
        Assert.All(visit.Problems, problem => Assert.Matches("status of 40[01]", problem));
    }

    [Fact]
    public async Task AStochasticProgram_ShowsItsAnswerAndFiles()
    {
        using var azurite = await Azurite.StartAsync();
        using var service = await ServeProcess.StartAsync(azurite.ConnectionString);
        await using var visit = await chromium.OpenAsync(service.Url);

        await visit["#files"].SetInputFilesAsync(Directory.GetFiles(Repository.PathTo("examples/smps")));
        await Expect(visit["#name"]).Not.ToHaveValueAsync("");
        await visit["#upload button"].ClickAsync();
        await Expect(visit["#upload [role=status]"]).ToContainTextAsync("variables");
        await visit["#start button"].ClickAsync();

        await Expect(visit["#run-answer"]).ToContainTextAsync("Objective");
        await Expect(visit["#run-files"]).ToContainTextAsync("plan.csv");
        Assert.Empty(visit.Problems);
    }

    private static async Task UploadAsync(Visit visit, params string[] files)
    {
        await visit["#files"].SetInputFilesAsync(files);
        await Expect(visit["#name"]).ToHaveValueAsync("woodpecker");
        await visit["#upload button"].ClickAsync();
        await Expect(visit["#upload [role=status]"]).ToHaveTextAsync("Checked and stored woodpecker: 411 patches.");
    }

    private static async Task RunToReportAsync(Visit visit)
    {
        await visit["summary"].ClickAsync();
        await visit["[name=samples]"].FillAsync("2");
        await visit["[name=budget]"].FillAsync("3%");
        await visit["[name=method]"].SelectOptionAsync("greedy");
        await visit["#start button"].ClickAsync();
        await Expect(visit["#run-status"]).ToHaveTextAsync("completed");
        await Expect(visit["#chart circle"]).ToHaveCountAsync(2);

        var report = await visit.Page.RunAndWaitForPopupAsync(() =>
            visit.Page.GetByRole(AriaRole.Link, new() { Name = "Open the report" }).ClickAsync()
        );
        await Expect(report.Locator("#scale span")).ToHaveTextAsync("10 km");
        await Expect(visit["#run-answer"]).ToContainTextAsync(await report.Locator("h1").InnerTextAsync());
        await report.CloseAsync();
    }
}
