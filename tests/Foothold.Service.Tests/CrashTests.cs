using Azure.Storage.Blobs;

namespace Foothold.Service.Tests;

public sealed class CrashTests(Emulator emulator)
{
    private const string Key = "a-key-that-no-log-may-hold";

    [Fact]
    public async Task TwoProcessesShareARun_AndItsResultSurvivesKillingOneAndThenBoth()
    {
        const int Iterations = 5;
        var storage = emulator.NewAccount();
        var starting = await Task.WhenAll(
            ServeProcess.StartAsync(storage, Key, threads: 1),
            ServeProcess.StartAsync(storage, Key, threads: 1)
        );
        using var first = starting[0];
        using var second = starting[1];
        await first.Http.StoreMeadowAsync();

        // Many tasks to a round, so that the process that did not send them finds some left.
        JsonObject Request(string id) => Meadow.Iterating(id).With("samples", 8).With("maxIterations", Iterations);
        await second.Http.StartAsync(Request("shaken"));
        await Eventually.Async(() => Steps(first) > 0 && Steps(second) > 0);
        first.Process.Kill();

        var before = (int)(await second.Http.ReadAsync("/api/runs/shaken"))["iteration"]!;
        await Eventually.Async(() => second.Http.ReadAsync("/api/runs/shaken"), run => (int)run["iteration"]! > before);
        second.Process.Kill();
        Assert.False(await new BlobContainerClient(storage, "runs").GetBlobClient("shaken/result.json").ExistsAsync());

        using var third = await ServeProcess.StartAsync(storage, Key);
        var shaken = await third.Http.ResultAsync("shaken");
        var calm = await third.Http.ResultAsync(await third.Http.StartAsync(Request("calm")));

        Assert.Equal(Iterations, (int)shaken["iterations"]!);
        Assert.Equal(calm.Answer(), shaken.Answer());
        Assert.All([first, second, third], serve =>
        {
            Assert.DoesNotContain(Key, serve.Process.Output);
            Assert.DoesNotContain(Azurite.Key, serve.Process.Output);
        });
    }

    /// <summary>Counts from the structured fields of the log, as an operator's query would.</summary>
    private static int Steps(ServeProcess serve) =>
        serve
            .Process.Lines.Where(line => line.StartsWith('{'))
            .Select(line => JsonNode.Parse(line)!["State"])
            .Count(state =>
                state?.Text("RunId") == "shaken" && state.Text("Step") == "Work" && state["Iteration"] is not null
            );
}
