using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace Foothold.Browser.Tests;

/// <summary>Finished scenarios on the page: stopping a run, saved work, schedules and the key.</summary>
public sealed class ServicePageTests(Chromium chromium)
{
    private static readonly string Example = Repository.PathTo("examples/woodpecker");

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public async Task ARun_IsWatchedAndStopped_AndItsScenarioScheduled()
    {
        using var host = await PageHost.ServeAsync();
        await using var visit = await chromium.OpenAsync(host.Url);
        await visit.AddFilesAsync(Directory.GetFiles(Example));
        await visit.ReadyAsync();

        // This would take far longer than the test waits.
        await visit.Button("4. Plan").ClickAsync();
        await visit["#run-settings summary"].ClickAsync();
        await visit["[name=budget]"].FillAsync("30%");
        await visit["[name=samples]"].FillAsync("200");
        await visit["[name=gap]"].FillAsync("0");
        await visit.InspectAsync("settings");
        await visit["#start .primary"].ClickAsync();
        await Expect(visit["#run-status"]).ToHaveTextAsync("running");
        await Expect(visit["#chart circle"]).ToHaveCountAsync(2);
        await visit.InspectAsync("running");
        await visit["#cancel"].ClickAsync();
        await Expect(visit["#run-status"]).ToHaveTextAsync("stopped");
        await Expect(visit["#run-answer"]).ToContainTextAsync("Buy ");

        var schedule = new
        {
            cron = "0 3 29 2 *",
            timeZone = "Europe/Helsinki",
            run = new { scenario = "woodpecker", seed = 7 },
        };
        (await host.Http.PutAsJsonAsync("/api/schedules/leap", schedule, Stop)).EnsureSuccessStatusCode();
        await visit.Button("Saved").ClickAsync();
        await Expect(visit["#runs .status"]).ToHaveTextAsync("stopped");
        await visit.Button("leap").ClickAsync();
        await visit["#schedule-cron"].FillAsync("0 4 29 2 *");
        await visit.Button("Save the schedule").ClickAsync();
        await Expect(visit["#schedules tbody"]).ToContainTextAsync("leapwoodpecker0 4 29 2 * (Europe/Helsinki)");
        await visit["#schedule-name"].FillAsync("another");
        await visit.Button("Save the schedule").ClickAsync();
        await Expect(visit["#schedules tbody tr"]).ToHaveCountAsync(2);
        await visit.InspectAsync("saved");

        var edited = await host.Http.GetFromJsonAsync<JsonNode>("/api/schedules/leap", Stop);
        Assert.Equal(7, (int)edited!["run"]!["seed"]!);
        await visit.Page.ReloadAsync();
        await Expect(visit["#run-status"]).ToHaveTextAsync("stopped");
        Assert.Empty(visit.Problems);
    }

    [Fact]
    public async Task WithAKey_AsksForIt_ExplainsBadInput_AndOpensTheReport()
    {
        const string Key = "a-key-made-up-for-this-test-only";
        using var folder = new TempFolder();
        await ZipFile.CreateFromDirectoryAsync(Example, folder.PathTo("woodpecker.zip"), Stop);
        using var host = await PageHost.ServeAsync(Key);
        await using var visit = await chromium.OpenAsync(host.Url);

        await visit["#key"].FillAsync(Key);
        await visit["#key-form button"].ClickAsync();
        await visit.AddFilesAsync(Path.Combine(Example, "scenario.json"));
        await Expect(visit["#problems"]).ToContainTextAsync("patches.csv");
        await visit.AddFilesAsync(folder.PathTo("woodpecker.zip"));
        await visit.ReadyAsync();
        await visit.Button("4. Plan").ClickAsync();
        await visit["#run-settings summary"].ClickAsync();
        await visit["[name=samples]"].FillAsync("2");
        await visit["[name=budget]"].FillAsync("3%");
        await visit["[name=method]"].SelectOptionAsync("greedy");
        await visit.RunAsync(host, () => visit["#start .primary"].ClickAsync());

        await visit.ReadReportAsync();
        await visit["#progress summary"].ClickAsync();
        var download = await visit.Page.RunAndWaitForDownloadAsync(() =>
            visit["#run-files"].GetByText("plan.csv").ClickAsync()
        );
        Assert.StartsWith("id,cost,", await File.ReadAllTextAsync(await download.PathAsync(), Stop));

        // The browser itself logs the refusals that this test asked for.
        Assert.All(visit.Problems, problem => Assert.Matches("status of 401", problem));
    }

    [Fact]
    public async Task AStochasticProgram_ShowsItsAnswerAndFiles()
    {
        using var host = await PageHost.OpenAsync();
        await using var visit = await chromium.OpenAsync(host.Url);

        await visit.AddFilesAsync(Directory.GetFiles(Repository.PathTo("examples/smps")));
        await Expect(visit["#review-status"]).ToContainTextAsync("variables");
        await visit.Button("4. Plan").ClickAsync();
        await visit["#start .primary"].ClickAsync();

        await Expect(visit["#run-answer"]).ToContainTextAsync("Objective");
        await Expect(visit["#run-files"]).ToContainTextAsync("plan.csv");
        Assert.Empty(visit.Problems);
    }

    [Theory]
    [InlineData("leaflet.js", "leaflet/dist/leaflet.js")]
    [InlineData("leaflet.css", "leaflet/dist/leaflet.css")]
    [InlineData("leaflet-licence.txt", "leaflet/LICENSE")]
    [InlineData("fflate.js", "fflate/umd/index.js")]
    [InlineData("fflate-licence.txt", "fflate/LICENSE")]
    public void ABundledLibrary_IsThePinnedRelease(string bundled, string original)
    {
        static string Read(string path) => File.ReadAllText(Repository.PathTo(path)).ReplaceLineEndings("\n");

        Assert.Equal(Read($"node_modules/{original}"), Read($"src/Foothold.Service/Page/Vendor/{bundled}"));
    }
}
