using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Azure.Storage.Blobs;
using Foothold.Service.Diagnostics;
using Foothold.Service.Orchestration;

namespace Foothold.Service.Tests;

public sealed class OrchestrationTests(Emulator emulator)
{
    private readonly ConcurrentQueue<string> messages = new();

    private StorageTap Recording =>
        new(
            (call, send) =>
            {
                if (StorageTap.Enqueued(call) is { } message)
                {
                    messages.Enqueue(message);
                }

                return send();
            }
        );

    [Fact]
    public async Task Run_EqualsTheCommandLine_WithAFanOutAndAFanInForEachIteration()
    {
        var spans = new ConcurrentQueue<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Tracing.SourceName,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = spans.Enqueue,
        };
        ActivitySource.AddActivityListener(listener);
        await using var service = await TestService.StartAsync(emulator.NewAccount(), Recording);

        var run = await service.Http.EndAsync(await service.Http.StartAsync(Meadow.Iterating("traced")));

        var result = JsonNode.Parse((await service.Blobs.Runs.ReadAsync("traced/result.json"))!.Content)!;
        Assert.Equal(await CommandLine.Undisturbed.Value, result.Answer());
        Assert.Equal(
            ((double)result["value"]!, (double)result["bound"]!, Meadow.Iterations),
            ((double)run["value"]!, (double)run["bound"]!, (int)run["iteration"]!)
        );
        Assert.Superset(
            new HashSet<string?> { "result.json", "plan.csv", "iterations.csv", "report.html" },
            run["files"]!.AsArray().Select(f => (string?)f).ToHashSet()
        );

        // ContinueAsNew empties the history table each round, so the history is read as it is made, from the queues.
        var iterations = Scheduled()
            .Where(call => call.Step.Round.Progress.Stage == "iterate")
            .GroupBy(call => call.Step.Round)
            .ToList();
        Assert.Equal(
            Enumerable.Range(0, Meadow.Iterations),
            iterations.Select(calls => calls.Key.Progress.Iteration).Distinct()
        );
        Assert.All(iterations, calls =>
            Assert.Equal([.. Enumerable.Repeat("Work", calls.Key.Tasks), "FanIn"], calls.Select(call => call.Name))
        );
        Assert.InRange(iterations.Count(calls => calls.Key.Tasks > 1), Meadow.Iterations, int.MaxValue);

        Assert.Contains(spans, span =>
            span.GetTagItem("foothold.run.id") is "traced" && span.GetTagItem("foothold.iteration") is 2
        );
        await service.IdleAsync();
        Assert.Empty(await service.Blobs.Runs.ListAsync("traced/work/"));
        Assert.NotEmpty(await service.Blobs.Runs.ListAsync("traced/cascades/"));
    }

    [Fact]
    public async Task AutoRun_EqualsALocalOne_AndShowsItsTrueGap()
    {
        using var folder = new TempFolder();
        Meadow.Files().ToList().ForEach(file => folder.Write(file.Key, file.Value));
        var local = new Planner().Plan(
            folder.Path,
            new RunOptions { AutoSamples = true, TrueGap = 0.05 },
            TestContext.Current.CancellationToken
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), Recording);
        var request = new JsonObject
        {
            ["scenario"] = "meadow",
            ["samples"] = "auto",
            ["trueGap"] = "5%",
            ["timeLimit"] = 3000,
        };

        var id = await service.Http.StartAsync(request);

        var (run, result) = (await service.Http.EndAsync(id), await service.Http.ResultAsync(id));
        Assert.Equal(local.Plan, result["plan"]!.AsArray().Select(parcel => (string)parcel!));
        Assert.Equal(
            (local.Value, local.TrueGap!.Limit),
            ((double)result["value"]!, (double)result["trueGap"]!["limit"]!)
        );
        Assert.InRange((double)run["trueGap"]!, 0, 0.05);
        Assert.Contains(Scheduled(), call => call.Step.Round is { Progress.Stage: "iterate", Tasks: >= 8 });
    }

    [Fact]
    public async Task Messages_StaySmall_AtAThousandSamples()
    {
        var storage = emulator.NewAccount();
        await using var service = await TestService.StartAsync(storage, Recording);

        var result = await service.Http.ResultAsync(
            await service.Http.StartAsync(
                Meadow.Quick().With("method", "dd").With("samples", 1000).With("maxIterations", 1).With("noClose", true)
            )
        );

        Assert.Equal((1000, 1), ((int)result["samples"]!, (int)result["iterations"]!));

        // The engine counts two bytes a character against its 45 KB, and moves what is larger into a container.
        Assert.InRange(2 * messages.Max(message => message.Length), 1, 45 * 1024 / 4);
        Assert.DoesNotContain(new BlobServiceClient(storage).GetBlobContainers(), container =>
            container.Name.EndsWith("largemessages", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Run_KeepsItsSnapshot_WhenTheScenarioIsEditedAndDeleted()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        foreach (var (name, text) in Meadow.Files(budget: "500"))
        {
            await service
                .Account.GetBlobContainerClient("scenarios")
                .UploadBlobAsync($"meadow/{name}", new BinaryData(text));
        }

        await service.Http.StartAsync(Meadow.Quick("before"));
        await service.Http.ExpectAsync(200, "PUT", "/api/scenarios/meadow", Meadow.Zip(Meadow.Files(budget: "900")));
        await service.Http.StartAsync(Meadow.Quick("after"));
        await service.Http.ExpectAsync(204, "DELETE", "/api/scenarios/meadow");

        // Another host does the work, so that nothing comes from the first one's memory.
        await using var worker = await service.AnotherAsync();
        await worker.Host.WorkAsync();

        Assert.Equal(500, (double)(await service.Http.ResultAsync("before"))["budget"]!);
        Assert.Equal(900, (double)(await service.Http.ResultAsync("after"))["budget"]!);
    }

    [Fact]
    public async Task Sweep_TakesBudgetsAsNumbersOrText()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());

        var id = await service.Http.StartAsync(
            Meadow.Quick().With("budgets", new JsonArray(300, "50%")).With("gap", "1%")
        );

        await service.Http.EndAsync(id);
        var rows = (await service.Http.GetStringAsync($"/api/runs/{id}/files/sweep.csv")).Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries
        );
        Assert.Equal(3, rows.Length);
        Assert.StartsWith("300,", rows[1]);
    }

    [Fact]
    public async Task StochasticProgram_IsSolvedToo_AndQueuedRunsCanBeCancelled()
    {
        // Stock costs 1 now or 3 once demand is known, and demand is 2 or 6: stocking 6 is best.
        var files = new Dictionary<string, string>
        {
            ["scenario.json"] = """{"smps": "stock.cor"}""",
            ["stock.cor"] =
                "NAME stock\nROWS\n N cost\n L room\n G demand\nCOLUMNS\n now cost 1 room 1\n now demand 1\n later cost 3 demand 1\n"
                + "RHS\n rhs room 10 demand 2\nBOUNDS\n UP bounds now 10\nENDATA\n",
            ["stock.tim"] = "TIME stock\nPERIODS\n now room first\n later demand second\nENDATA\n",
            ["stock.sto"] = "STOCH stock\nINDEP DISCRETE\n rhs demand 2 second 0.5\n rhs demand 6 second 0.5\nENDATA\n",
        };
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        await service.Http.StoreMeadowAsync();
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/stock", Meadow.Zip(files));
        foreach (var scenario in new[] { "stock", "meadow" })
        {
            await service.Http.StartAsync(new JsonObject { ["scenario"] = scenario, ["id"] = scenario });
            await service.Http.ExpectAsync(202, "POST", $"/api/runs/{scenario}/cancel");
        }

        await service.Host.WorkAsync();

        var solved = await service.Http.ResultAsync(
            await service.Http.StartAsync(new JsonObject { ["scenario"] = "stock", ["gap"] = 0 })
        );
        Assert.Equal(6, (double)solved["value"]!, 1e-6);
        await service.Http.EndAsync("stock", "cancelled");
        Assert.Equal("cancelled", (await service.Http.ResultAsync("meadow", "cancelled")).Text("stopReason"));
    }

    [Fact]
    public async Task Delete_StopsAnActiveRun_AndFreesItsId()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        await service.Http.StartAsync(Meadow.Iterating("again").With("maxIterations", 1000));

        await service.Http.ExpectAsync(204, "DELETE", "/api/runs/again");

        Assert.Empty(await service.Blobs.Runs.ListAsync(""));
        Assert.Empty(await service.Blobs.Index.ListAsync(""));
        await service.Http.ExpectAsync(404, "GET", "/api/runs/again");
        Assert.Equal(
            2,
            (int)
                (await service.Http.ResultAsync(await service.Http.StartAsync(Meadow.Quick("again").With("seed", 2))))[
                    "seed"
                ]!
        );
    }

    private IEnumerable<(string Name, Step Step)> Scheduled() =>
        from message in messages
        let scheduled = JsonNode.Parse(message)!["TaskMessage"]!["Event"]!
        where scheduled.Text("Name") is RunOrchestrator.Work or RunOrchestrator.FanIn
        select (scheduled.Text("Name"), JsonSerializer.Deserialize<Step[]>(scheduled.Text("Input"))![0]);
}
