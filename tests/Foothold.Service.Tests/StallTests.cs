using System.Text.RegularExpressions;
using Azure;
using Azure.Core;
using Azure.Storage.Queues;
using Foothold.Service.Runs;
using Microsoft.Extensions.Time.Testing;

namespace Foothold.Service.Tests;

/// <summary>The ways in which a run could stand still while the Durable engine says that it is running.</summary>
public sealed class StallTests(Emulator emulator)
{
    private const string ControlQueue = "footholdserve-control-00";
    private const string WorkQueue = "footholdserve-workitems";

    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);

    [Theory]
    [InlineData("its reply is lost")]
    [InlineData("storage is down")]
    public async Task Run_GoesOn_WhenAStaleMessageCannotBePutBack(string because)
    {
        var (firstResult, failures) = (new TaskCompletionSource<string>(), 0);
        var tap = new StorageTap(
            async (call, send) =>
            {
                if (
                    StorageTap.Enqueued(call) is { } message
                    && message.Contains("TaskCompletedEvent", StringComparison.Ordinal)
                )
                {
                    firstResult.TrySetResult(message);
                }

                var putsBack =
                    call.Request.Method == RequestMethod.Put
                    && StorageTap.PathOf(call).Contains($"{ControlQueue}/messages/", StringComparison.Ordinal);
                if (putsBack && because == "storage is down")
                {
                    Interlocked.Increment(ref failures);
                    throw new RequestFailedException(503, "The server is busy.");
                }

                await send();
                if (putsBack && !call.Response.IsError)
                {
                    // The message has a new receipt now, so the client's next try is refused.
                    Interlocked.Increment(ref failures);
                    throw new IOException("The connection was lost.");
                }
            }
        );
        var storage = emulator.NewAccount();
        await using var service = await TestService.StartAsync(storage, tap);
        var id = await service.Http.StartAsync(Meadow.Iterating("stale").With("maxIterations", 1000));
        await Eventually.Async(() => service.RecordAsync(id), run => run.Round >= 3);

        // A second copy of a result from a round that is over, which the engine puts back in the queue.
        await new QueueClient(storage, ControlQueue).SendMessageAsync(await firstResult.Task);
        await Eventually.Async(() => failures > 0);

        var round = (await service.RecordAsync(id)).Round;
        await Eventually.Async(() => service.RecordAsync(id), run => run.Round > round + 2);
        Assert.Empty(service.Logged("RunRelaunched"));
    }

    [Fact]
    public async Task Run_GoesOnFromWhereItStood_WhenTheEngineHasLostItsMessages()
    {
        // The first host gets as far as handing out the second iteration.
        var (storage, stuck) = (emulator.NewAccount(), false);
        var tap = new StorageTap(
            (call, send) =>
            {
                if (!Regex.IsMatch(StorageTap.Enqueued(call) ?? "", @"TaskScheduledEvent.*Iteration\W+1\b"))
                {
                    return send();
                }

                stuck = true;
                throw new RequestFailedException(503, "The server is busy.");
            }
        );
        await using (var first = await TestService.StartAsync(storage, tap, clock))
        {
            await first.Http.StartAsync(Meadow.Iterating("lost"));
            await Eventually.Async(() => stuck);
        }

        await using var service = await TestService.ListenAsync(storage, clock: clock);
        await new QueueClient(storage, ControlQueue).ClearMessagesAsync();
        await new QueueClient(storage, WorkQueue).ClearMessagesAsync();
        clock.Advance(TimeSpan.FromMinutes(10));
        await using var another = await service.AnotherAsync(clock);
        await Task.WhenAll(service.TickAsync(), another.TickAsync());
        await service.Host.WorkAsync();

        Assert.Equal(await CommandLine.Undisturbed.Value, (await service.Http.ResultAsync("lost")).Answer());
        Assert.Equal(1, (await service.RecordAsync("lost")).Relaunches);
        Assert.DoesNotContain(service.Logged("StepBegun"), step =>
            step.Contains("of round 1 ", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task SilentRun_GoesOn_OnAServiceThatIsNeverIdle_WithTheTimeThatItHadLeft()
    {
        var (swallows, swallowed) = (true, false);
        var tap = new StorageTap(
            (call, send) =>
            {
                var message = StorageTap.Enqueued(call) ?? "";
                if (swallows && Regex.IsMatch(message, @"TaskScheduledEvent.*silent.*Iteration\W+1\b"))
                {
                    // Storage takes the message, and never shows it.
                    call.Request.Uri.AppendQuery("visibilitytimeout", "86400");
                    swallowed = true;
                }

                return send();
            }
        );
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap, clock);
        await service.Http.StartAsync(Meadow.Iterating("silent").With("timeLimit", 300));
        await Eventually.Async(() => swallowed);
        await service.Http.StartAsync(Meadow.Iterating("busy").With("maxIterations", 100_000));
        await Eventually.Async(() => service.RecordAsync("busy"), run => run.Round >= 3);

        // The other run is heard from at every tick.
        swallows = false;
        for (var minute = 0; minute < 6; minute += 3)
        {
            clock.Advance(TimeSpan.FromMinutes(3));
            await Eventually.Async(() => service.RecordAsync("busy"), run => run.Heard == clock.GetUtcNow());
            await service.TickAsync();
        }

        Assert.Equal(await CommandLine.Undisturbed.Value, (await service.Http.ResultAsync("silent")).Answer());
        Assert.False((await service.RecordAsync("busy")).HasEnded);
        Assert.Contains("silent", Assert.Single(service.Logged("RunRelaunched")));

        var stalled = new Launch((await service.RecordAsync("silent")).Key, 0);
        await service.TickAsync();
        await Eventually.Async(
            () => service.Host.Engine.StateAsync(stalled),
            state => state == OrchestrationState.Ended
        );
    }

    [Fact]
    public async Task QueuedRun_NeitherFailsNorDoesAStepTwice_HoweverLongItWaits()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount(), clock: clock);
        await service.Http.StoreMeadowAsync();
        await service.Http.StartAsync(Meadow.Iterating("waiting").With("timeLimit", 300));

        for (var tick = 0; tick < 36; tick++)
        {
            clock.Advance(TimeSpan.FromMinutes(5));
            await service.TickAsync();
        }

        var waiting = await service.RecordAsync("waiting");
        Assert.Equal(RunStatus.Queued, waiting.Status);
        Assert.InRange(waiting.Relaunches, 1, 6);

        await service.Host.WorkAsync();
        Assert.Equal(await CommandLine.Undisturbed.Value, (await service.Http.ResultAsync("waiting")).Answer());
        Assert.Distinct(service.Logged("StepBegun"));
    }
}
