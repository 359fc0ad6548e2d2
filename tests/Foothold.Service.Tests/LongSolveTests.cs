using Microsoft.Extensions.Time.Testing;

namespace Foothold.Service.Tests;

public sealed class LongSolveTests(Emulator emulator)
{
    [Fact]
    public async Task Solve_RunsOnceThoughItOutlastsTheVisibilityTimeout_AndStopsWhenCancelled()
    {
        var clock = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var service = await TestService.StartAsync(emulator.NewAccount(), clock: clock);
        await StoreWoodpeckerAsync(service);

        // The flat MIP of the example is one step, which does not end within this time limit by itself.
        var id = await service.Http.StartAsync(
            Meadow.Quick().With("scenario", "woodpecker").With("method", "flat").With("samples", 5).With("gap", 0)
        );

        // The timeout is ten seconds, and a second thread is free to take the message, should it reappear.
        var (steps, since) = (0, TimeProvider.System.GetTimestamp());
        await Eventually.Async(() =>
        {
            if (service.Logged("StepBegun").Count is var now && now != steps)
            {
                (steps, since) = (now, TimeProvider.System.GetTimestamp());
            }

            return steps > 2 && TimeProvider.System.GetElapsedTime(since) > TimeSpan.FromSeconds(16);
        });

        // Nor does the housekeeper take a long step for a stalled run.
        for (var minute = 0; minute < 6; minute += 2)
        {
            clock.Advance(TimeSpan.FromMinutes(2));
            await Eventually.Async(() => service.RecordAsync(id), run => run.Heard == clock.GetUtcNow());
        }

        await service.TickAsync();
        Assert.Empty(service.Logged("RunRelaunched"));
        Assert.Distinct(service.Logged("StepBegun"));

        Assert.True((bool)(await service.Http.ExpectAsync(202, "POST", $"/api/runs/{id}/cancel"))["cancelRequested"]!);

        var result = await service.Http.ResultAsync(id, "cancelled");
        Assert.Equal("cancelled", result.Text("stopReason"));
        Assert.InRange((double)result["value"]!, 0, (double)result["bound"]!);
        Assert.Equal(
            "cancelled",
            (await service.Http.ExpectAsync(200, "POST", $"/api/runs/{id}/cancel")).Text("status")
        );
    }

    [Fact]
    public async Task FlatRun_GoesOnInSlices_WithoutLosingItsPlan()
    {
        var settings = new ServiceSettings { StepSeconds = 2 };
        await using var service = await TestService.ListenAsync(emulator.NewAccount(), settings: settings);
        await service.Host.WorkAsync();
        await StoreWoodpeckerAsync(service);
        var request = Meadow.Quick().With("scenario", "woodpecker").With("method", "flat").With("gap", 0);
        var id = await service.Http.StartAsync(request.With("samples", 20).With("horizon", 20));

        var first = await Eventually.Async(
            () => service.RecordAsync(id),
            run => run.Progress is { Stage: "close", Value: > 0 }
        );
        await Eventually.Async(() => service.RecordAsync(id), run => run.Round >= first.Round + 2);
        await service.Http.ExpectAsync(202, "POST", $"/api/runs/{id}/cancel");

        var result = await service.Http.ResultAsync(id, "cancelled");
        Assert.InRange((double)result["value"]!, first.Progress!.Value!.Value, (double)result["bound"]!);
        Assert.InRange((double)result["bound"]!, 0, first.Progress.Bound!.Value);
    }

    private static async Task StoreWoodpeckerAsync(TestService service)
    {
        var example = Directory
            .GetFiles(Repository.PathTo("examples/woodpecker"))
            .Select(file => (Path.GetFileName(file), File.ReadAllBytes(file)));
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/woodpecker", Meadow.Zip(example));
    }
}
