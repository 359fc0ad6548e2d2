using Azure;
using Azure.Core;
using Azure.Storage.Queues;

namespace Foothold.Service.Tests;

/// <summary>The ways in which a run could stand still while the Durable engine says that it is running.</summary>
public sealed class StallTests(Emulator emulator)
{
    private const string ControlQueue = "footholdserve-control-00";

    [Theory]
    [InlineData("its reply is lost")]
    [InlineData("storage is down")]
    public async Task Run_GoesOn_WhenAStaleMessageCannotBePutBack(string because)
    {
        var (firstResult, failures) = (new TaskCompletionSource<string>(), 0);
        var tap = new StorageTap(async (call, send) =>
        {
            if (StorageTap.Enqueued(call) is { } message && message.Contains("TaskCompletedEvent", StringComparison.Ordinal))
            {
                firstResult.TrySetResult(message);
            }

            var putsBack = call.Request.Method == RequestMethod.Put && StorageTap.PathOf(call).Contains($"{ControlQueue}/messages/", StringComparison.Ordinal);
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
        });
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
}
