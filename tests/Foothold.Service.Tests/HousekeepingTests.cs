using Azure;
using Foothold.Service.Runs;
using Foothold.Service.Storage;
using Microsoft.Extensions.Time.Testing;

namespace Foothold.Service.Tests;

public sealed class HousekeepingTests(Emulator emulator)
{
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);

    [Fact]
    public async Task AcceptedRun_IsStartedLater_IfItsStartWasLost()
    {
        var lost = true;
        var tap = new StorageTap(
            (call, send) =>
                lost && StorageTap.Enqueued(call) is not null ? throw new RequestFailedException(500, "Down.") : send()
        );
        await using var service = await TestService.ListenAsync(emulator.NewAccount(), tap, clock);
        await service.Http.StoreMeadowAsync();
        var id = await service.Http.StartAsync(Meadow.Quick());
        Assert.Equal(
            OrchestrationState.Missing,
            await service.Host.Engine.StateAsync((await service.RecordAsync(id)).Launch)
        );

        lost = false;
        clock.Advance(TimeSpan.FromMinutes(15));
        await service.Host.WorkAsync();

        Assert.NotEmpty((await service.Http.ResultAsync(id))["plan"]!.AsArray());
    }

    [Fact]
    public async Task StuckRun_FailsAtItsDeadline_AndFreesItsPlace()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount(), clock: clock);
        await service.Http.StoreMeadowAsync();
        var id = await service.Http.StartAsync(Meadow.Quick().With("timeLimit", 600));

        var key = (await service.RecordAsync(id)).Key;
        await new RunLedger(service.Blobs).UpdateAsync(key, run => run.AtWork(clock.GetUtcNow()));

        clock.Advance(TimeSpan.FromMinutes(69));
        await service.TickAsync();
        Assert.Equal("running", (await service.Http.ReadAsync($"/api/runs/{id}")).Text("status"));

        clock.Advance(TimeSpan.FromMinutes(2));
        await service.TickAsync();
        Assert.Contains("deadline", (await service.Http.EndAsync(id, "failed")).Text("error"));
        await service.TickAsync();
        Assert.Empty(await service.Blobs.Index.ListAsync("active/"));
    }

    [Fact]
    public async Task Run_FailsWithItsBestPlan_IfItsOrchestrationIsTerminated()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount(), clock: clock);
        var id = await service.Http.StartAsync(Meadow.Iterating("cut").With("maxIterations", 1000));
        await Eventually.Async(() => service.Http.ReadAsync($"/api/runs/{id}"), run => (int)run["iteration"]! >= 1);
        var launch = (await service.RecordAsync(id)).Launch;

        // A request to terminate that meets a ContinueAsNew can be dropped, so it is repeated.
        await Eventually.Async(
            async () =>
            {
                await service.Host.Engine.TerminateAsync(launch);
                return await service.Host.Engine.StateAsync(launch);
            },
            state => state == OrchestrationState.Ended
        );
        clock.Advance(TimeSpan.FromMinutes(15));

        Assert.Contains("orchestration ended", (await service.Http.EndAsync(id, "failed")).Text("error"));
        Assert.NotEmpty((await service.Http.ResultAsync(id, "failed"))["plan"]!.AsArray());
    }

    [Fact]
    public async Task History_IsPurgedAfterAWeek_AndResultsStay()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        var id = await service.Http.StartAsync(Meadow.Quick());
        var launch = (await service.RecordAsync(id)).Launch;
        await Eventually.Async(
            () => service.Host.Engine.StateAsync(launch),
            state => state == OrchestrationState.Ended
        );
        await using var later = await service.AnotherAsync(clock);

        clock.Advance(TimeSpan.FromDays(6));
        await later.Host.Service.PurgeHistoryAsync(later.Host.Engine);
        Assert.Equal(OrchestrationState.Ended, await later.Host.Engine.StateAsync(launch));

        clock.Advance(TimeSpan.FromDays(2));
        await later.Host.Service.PurgeHistoryAsync(later.Host.Engine);
        Assert.Equal(OrchestrationState.Missing, await later.Host.Engine.StateAsync(launch));
        Assert.NotEmpty((await later.Http.ResultAsync(id))["plan"]!.AsArray());
    }
}
