using Azure.Core;
using Foothold.Service.Orchestration;
using Foothold.Service.Runs;
using Microsoft.Extensions.Time.Testing;

namespace Foothold.Service.Tests;

/// <summary>The engine marks an orchestration Failed for good, as when its host shuts down under it.</summary>
public sealed class FailedOrchestrationTests(Emulator emulator)
{
    private readonly FakeTimeProvider clock = new(DateTimeOffset.UtcNow);

    [Fact]
    public async Task Run_EndsAsAnUndisturbedOne()
    {
        var isSpoiling = true;
        var tap = Spoiling(message => isSpoiling && message.Contains("iterate", StringComparison.Ordinal));
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap, clock);
        await service.Http.StartAsync(Meadow.Iterating("failed").With("timeLimit", 300));
        await FailureAsync(service, "failed");

        isSpoiling = false;
        clock.Advance(TimeSpan.FromMinutes(15));

        Assert.Equal(await CommandLine.Undisturbed.Value, (await service.Http.ResultAsync("failed")).Answer());
        Assert.Single(service.Logged("OrchestrationFailed"));
    }

    [Fact]
    public async Task Run_FailsWithItsBestPlan_IfThatKeepsHappening()
    {
        var tap = Spoiling(message => message.Contains("validate", StringComparison.Ordinal));
        await using var service = await TestService.StartAsync(emulator.NewAccount(), tap, clock);
        await service.Http.StartAsync(Meadow.Quick("doomed").With("validationSamples", 10));

        for (var failure = 0; failure <= Housekeeper.MostFailures; failure++)
        {
            await FailureAsync(service, "doomed");
            await service.TickAsync();
        }

        Assert.Contains("failed 6 times", (await service.Http.EndAsync("doomed", "failed")).Text("error"));
        Assert.NotEmpty((await service.Http.ResultAsync("doomed", "failed"))["plan"]!.AsArray());
    }

    private static async Task FailureAsync(TestService service, string id)
    {
        var launch = (await service.RecordAsync(id)).Launch;
        await Eventually.Async(
            () => service.Host.Engine.StateAsync(launch),
            state => state == OrchestrationState.Failed
        );
    }

    /// <summary>Garbles the results of some steps, so that the orchestrator throws as it reads them.</summary>
    private static StorageTap Spoiling(Func<string, bool> spoils) =>
        new(
            (call, send) =>
            {
                if (
                    StorageTap.Enqueued(call) is { } message
                    && message.Contains("TaskCompletedEvent")
                    && spoils(message)
                )
                {
                    var body = StorageTap
                        .BodyOf(call)
                        .Replace("\"Result\":\"{", "\"Result\":\"[", StringComparison.Ordinal);
                    call.Request.Content = RequestContent.Create(System.Text.Encoding.UTF8.GetBytes(body));
                }

                return send();
            }
        );
}
