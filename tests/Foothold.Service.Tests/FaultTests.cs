using Azure;
using Azure.Core;
using Foothold.Service.Storage;

namespace Foothold.Service.Tests;

public sealed class FaultTests(Emulator emulator)
{
    [Fact]
    public async Task Result_IsUnchanged_WhenStorageFailsOneCallInTen()
    {
        var (random, failures) = (new Random(1), 0);
        var tap = new StorageTap(
            async (_, send) =>
            {
                int draw;
                lock (random)
                {
                    draw = random.Next(20);
                    failures += draw < 2 ? 1 : 0;
                }

                // Half of the failures come after storage has acted, which is the harder kind.
                if (draw != 0)
                {
                    await send();
                }

                if (draw < 2)
                {
                    throw new IOException("The connection was lost.");
                }
            }
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap);

        var result = await service.Http.ResultAsync(await service.Http.StartAsync(Meadow.Iterating("flaky")));

        Assert.Equal(await CommandLine.Undisturbed.Value, result.Answer());
        Assert.InRange(failures, 30, int.MaxValue);
        Assert.Empty(service.Logged("RunRelaunched"));
    }

    [Fact]
    public async Task Result_IsUnchanged_WhenEveryActivityIsDeliveredTwice()
    {
        var doubled = 0;
        var tap = new StorageTap(
            async (call, send) =>
            {
                if (
                    call.Request.Method == RequestMethod.Post
                    && StorageTap.PathOf(call).EndsWith("-workitems/messages", StringComparison.Ordinal)
                )
                {
                    Interlocked.Increment(ref doubled);
                    await send();
                }

                await send();
            }
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap);

        var result = await service.Http.ResultAsync(await service.Http.StartAsync(Meadow.Iterating("twice")));

        Assert.Equal(await CommandLine.Undisturbed.Value, result.Answer());
        Assert.InRange(service.Logged("StepBegun").Count, doubled * 3 / 2, int.MaxValue);
    }

    [Fact]
    public async Task Step_IsTriedAgain_AfterAnErrorThatTheStorageClientGaveUpOn()
    {
        var left = 1;
        var tap = new StorageTap(
            (call, send) =>
                StorageTap.PathOf(call).EndsWith("/result.json", StringComparison.Ordinal)
                && call.Request.Method == RequestMethod.Put
                && Interlocked.Decrement(ref left) >= 0
                    ? throw new RequestFailedException(503, "The server is busy.")
                    : send()
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap);

        var result = await service.Http.ResultAsync(await service.Http.StartAsync(Meadow.Quick()));

        Assert.NotEmpty(result["plan"]!.AsArray());
        Assert.Contains("passing: True", Assert.Single(service.Logged("StepFailed")));
    }

    [Fact]
    public async Task Run_FailsWithTheReason_WhenItsOrchestrationIsOfAnUnknownVersion()
    {
        var tap = new StorageTap(
            (call, send) =>
            {
                if (StorageTap.Enqueued(call)?.Contains("ExecutionStartedEvent", StringComparison.Ordinal) == true)
                {
                    // The length stays, and with it the request's signature.
                    call.Request.Content = StorageTap
                        .BodyOf(call)
                        .Replace("\"Version\":\"1\"", "\"Version\":\"9\"", StringComparison.Ordinal);
                }

                return send();
            }
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap);

        var run = await service.Http.EndAsync(await service.Http.StartAsync(Meadow.Quick()), "failed");

        Assert.Contains("orchestration version '9'", run.Text("error"));
    }

    [Fact]
    public async Task Run_FailsWithItsBestPlan_WhenAStepHasUsedUpItsAttempts()
    {
        var tap = new StorageTap(
            (call, send) =>
                call.Request.Method == RequestMethod.Put
                && StorageTap.PathOf(call).EndsWith("/states/6", StringComparison.Ordinal)
                    ? throw new RequestFailedException(503, "The server is busy.", "ServerBusy", null)
                    : send()
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap);

        var run = await service.Http.EndAsync(await service.Http.StartAsync(Meadow.Iterating("worn")), "failed");

        Assert.Equal("Storage answered 503 ServerBusy. The step was tried 6 times.", run.Text("error"));
        Assert.Equal(6, service.Logged("StepFailed").Count);
        Assert.NotEmpty((await service.Http.ResultAsync("worn", "failed"))["plan"]!.AsArray());
    }

    [Fact]
    public async Task Run_FailsAtOnceAndKeepsItsBestPlan_WhenItsCascadesAreCorrupt()
    {
        var storage = emulator.NewAccount();
        await using (var first = await TestService.StartAsync(storage))
        {
            await first.Http.StartAsync(Meadow.Iterating("damaged").With("maxIterations", 1000));
            await Eventually.Async(() => first.Http.ReadAsync("/api/runs/damaged"), run => (int)run["iteration"]! >= 1);
        }

        // A new host has nothing in memory, and must read what is stored.
        await using var second = await TestService.ListenAsync(storage);
        foreach (var blob in await second.Blobs.Runs.ListAsync("damaged/cascades/"))
        {
            var content = (await second.Blobs.Runs.ReadAsync(blob.Name))!.Content.ToArray();
            content[content.Length / 2] ^= 1;
            await second.Blobs.Runs.WriteAsync(blob.Name, content);
        }

        await second.Host.WorkAsync();

        var run = await second.Http.EndAsync("damaged", "failed");
        Assert.Contains("corrupt", run.Text("error"));
        Assert.DoesNotContain("tried", run.Text("error"));
        var result = await second.Http.ResultAsync("damaged", "failed");
        Assert.Equal("failed", result.Text("stopReason"));
        Assert.InRange((double)result["value"]!, 1, (double)result["bound"]!);
    }

    [Fact]
    public async Task Run_Fails_WhenItsSnapshotWasSwapped()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        await service.Http.StoreMeadowAsync();
        var id = await service.Http.StartAsync(Meadow.Quick());
        await service.Blobs.Runs.WriteAsync(
            (await service.RecordAsync(id)).SnapshotBlob,
            Meadow.Zip(Meadow.Files(budget: "1"))
        );

        await using var worker = await service.AnotherAsync();
        await worker.Host.WorkAsync();

        Assert.Contains("snapshot", (await service.Http.EndAsync(id, "failed")).Text("error"));
        Assert.Single(worker.Logged("StepFailed"));
    }

    [Fact]
    public async Task DamagedRecord_ShowsAsFailed_AndCanBeDeleted()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        await service.Http.StoreMeadowAsync();
        await service.Http.StartAsync(Meadow.Quick("sound"));
        await service.Http.StartAsync(Meadow.Quick("torn"));
        await service.Blobs.Runs.WriteAsync("torn/run.json", "{\"formatVersion\": 1, \"id\": \"to"u8.ToArray());

        Assert.Contains("corrupt", (await service.Http.EndAsync("torn", "failed")).Text("error"));
        Assert.Equal(["torn", "sound"], await service.Http.RunIdsAsync());
        await service.Http.ExpectAsync(204, "DELETE", "/api/runs/torn");
        Assert.Equal(["sound"], await service.Http.RunIdsAsync());
    }

    [Fact]
    public async Task Api_Answers503WithoutDetails_WhileStorageIsDown()
    {
        var down = false;
        await using var service = await TestService.ListenAsync(
            emulator.NewAccount(),
            new StorageTap(
                (_, send) => down ? throw new RequestFailedException(500, "sig=secret", "InternalError", null) : send()
            )
        );
        down = true;

        var problem = await service.Http.ExpectAsync(503, "GET", "/api/health");

        Assert.Equal("Storage answered 500 InternalError.", problem.Text("detail"));
        down = false;
        Assert.Equal("ok", (await service.Http.ReadAsync("/api/health")).Text("status"));
    }
}
