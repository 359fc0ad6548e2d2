using System.Net.Http.Json;
using System.Runtime.InteropServices;
using Azure.Storage.Blobs;
using Foothold.Service.Orchestration;
using Foothold.Service.Runs;
using Foothold.Service.Storage;
using Microsoft.Azure.WebJobs.Extensions.DurableTask;

namespace Foothold.Functions.Tests;

public sealed class PublishedAppTests : IClassFixture<FunctionsHost>, IDisposable
{
    private readonly FunctionsHost host;
    private readonly HttpClient http;
    private readonly Containers blobs;

    public PublishedAppTests(FunctionsHost host)
    {
        Assert.SkipUnless(
            RuntimeInformation.IsOSPlatform(OSPlatform.Linux) && RuntimeInformation.OSArchitecture == Architecture.X64,
            "The app is published for linux-x64."
        );
        (this.host, http, blobs) = (host, host.Http, new Containers(new BlobServiceClient(host.Storage)));
    }

    [Fact]
    public async Task HttpStart_EndsInAResultBlob_ThoughAWorkerCrashesOnce()
    {
        host.CrashNext(RunOrchestrator.Work);

        using var accepted = await http.SendAsync("POST", "/api/runs", Meadow.Iterating("by-http"));

        Assert.Equal("/api/runs/by-http", accepted.Headers.Location?.ToString());
        await http.EndAsync("by-http");
        var result = JsonNode.Parse((await blobs.Runs.ReadAsync("by-http/result.json"))!.Content)!;
        Assert.Equal(Meadow.Iterations, (int)result["iterations"]!);
        Assert.InRange((double)result["value"]!, 1, (double)result["bound"]!);
        Assert.False(host.CrashesOn(RunOrchestrator.Work));
        Assert.Contains(host.Worker.Logs, log =>
            log.StartsWith("Run by-http is at iterate, iteration 2", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Timer_StartsTheScheduleThatIsDue_Once()
    {
        await http.ExpectAsync(
            201,
            "PUT",
            "/api/schedules/yearly",
            new JsonObject { ["cron"] = "0 0 1 1 *", ["run"] = Meadow.Quick() }
        );
        await blobs.Schedules.UpdateAsync<Service.Schedules.Schedule>("yearly.json", stored =>
            stored! with
            {
                SettledUntil = stored.SettledUntil.AddYears(-3),
            }
        );

        await Task.WhenAll(host.FireAsync("Tick"), host.FireAsync("Tick"));

        var id = Assert.Single(await http.RunIdsAsync(), id => id.StartsWith("yearly-", StringComparison.Ordinal));
        Assert.NotEmpty((await http.ResultAsync(id))["plan"]!.AsArray());
        Assert.Equal(id, (await http.ReadAsync("/api/schedules/yearly"))["latest"]!.Text("id"));

        // A run this young keeps its history.
        var instance = (await new RunLedger(blobs).ReadAsync(id))!.Launch.InstanceId;
        await Eventually.Async(
            () => host.Client.GetStatusAsync(instance),
            status => status.RuntimeStatus == OrchestrationRuntimeStatus.Completed
        );
        await host.FireAsync("Purge");
        Assert.NotNull(await host.Client.GetStatusAsync(instance));
    }

    [Fact]
    public async Task FailedOrchestration_IsRelaunchedByTheTimer_AndEndsAsAnUndisturbedRun()
    {
        var undisturbed = await http.ResultAsync(await http.StartAsync(Meadow.Iterating("undisturbed")));
        var ledger = new RunLedger(blobs);
        await Eventually.Async(
            async () => await host.Client.GetStatusAsync((await ledger.ReadAsync("undisturbed"))!.Launch.InstanceId),
            status => status.RuntimeStatus == OrchestrationRuntimeStatus.Completed
        );
        await http.StartAsync(Meadow.Iterating("scaled-in"));
        var run = await Eventually.Async(() => ledger.ReadAsync("scaled-in"), run => run!.Round >= 2);

        host.CrashNext(RunOrchestrator.Name);
        await Eventually.Async(
            () => host.Client.GetStatusAsync(run!.Launch.InstanceId),
            status => status.RuntimeStatus == OrchestrationRuntimeStatus.Failed
        );
        await host.FireAsync("Tick");

        Assert.Equal(undisturbed.Answer(), (await http.ResultAsync("scaled-in")).Answer());
        Assert.Equal(1, (await ledger.ReadAsync("scaled-in"))!.Failures);
    }

    [Fact]
    public async Task ChunkedBody_Arrives()
    {
        using var content = JsonContent.Create(Meadow.Quick("chunked"));
        Assert.Null(content.Headers.ContentLength);

        using var accepted = await http.PostAsync("/api/runs", content);

        Assert.Equal("/api/runs/chunked", accepted.Headers.Location?.ToString());
        await http.EndAsync("chunked");
    }

    [Fact]
    public Task UploadAboveKestrelsOwnLimit_ReachesTheApi() =>
        http.RefusesAsync(400, "PUT", "/api/scenarios/large", new byte[40 << 20], "zip");

    [Fact]
    public async Task PageAndProblems_ComeThroughTheBindings()
    {
        using var page = await http.GetAsync("/");

        Assert.Equal("text/html", page.Content.Headers.ContentType?.MediaType);
        Assert.Contains("Foothold", await page.Content.ReadAsStringAsync());
        await http.RefusesAsync(
            400,
            "POST",
            "/api/runs",
            """{"scenario": "meadow", "sampels": 3}""",
            "Did you mean \"samples\"?"
        );
        await http.RefusesAsync(400, "GET", "/api/runs?limit=0", null, "page size");
    }

    public void Dispose()
    {
        http.Dispose();
        TestContext.Current.TestOutputHelper?.WriteLine(string.Join('\n', host.Worker.Logs.TakeLast(40)));
    }
}
