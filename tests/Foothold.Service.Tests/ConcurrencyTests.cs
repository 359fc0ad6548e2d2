namespace Foothold.Service.Tests;

public sealed class ConcurrencyTests(Emulator emulator)
{
    [Fact]
    public async Task TwentyRunsAtOnce_EachGiveTheirOwnAnswer_WhileStatusCallsAreAnswered()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount());
        static JsonObject Request(int n) => Meadow.Quick().With("budget", 300 + (300 * (n % 4))).With("samples", 2);
        var alone = new List<string>();
        for (var n = 0; n < 4; n++)
        {
            alone.Add((await service.Http.ResultAsync(await service.Http.StartAsync(Request(n)))).Answer());
        }

        var ids = await Task.WhenAll(Enumerable.Range(0, 20).Select(n => service.Http.StartAsync(Request(n))));

        // Each wait reads a status several times a second, and fails on any answer but 200.
        Assert.Distinct(alone);
        for (var n = ids.Length - 1; n >= 0; n--)
        {
            Assert.Equal(alone[n % 4], (await service.Http.ResultAsync(ids[n])).Answer());
        }
    }

    [Fact]
    public async Task TwentyStartsWithOneId_OnTwoHosts_MakeOneRun()
    {
        await using var first = await TestService.ListenAsync(emulator.NewAccount());
        await using var second = await first.AnotherAsync();
        await first.Http.StoreMeadowAsync();

        var ids = await Task.WhenAll(
            Enumerable.Range(0, 20).Select(n => (n % 2 == 0 ? first : second).Http.StartAsync(Meadow.Quick("one")))
        );

        Assert.All(ids, id => Assert.Equal("one", id));
        Assert.Single(first.Logged("RunAccepted").Concat(second.Logged("RunAccepted")));
        Assert.Single(await first.Blobs.Index.ListAsync("active/"));
        await first.Host.WorkAsync();
        await first.Http.EndAsync("one");
        Assert.Equal(["one"], await second.Http.RunIdsAsync());
        Assert.Single(first.Logged("StepBegun"), step => step.Contains("of round 0", StringComparison.Ordinal));

        Assert.Equal(
            "completed",
            (await second.Http.ExpectAsync(202, "POST", "/api/runs", Meadow.Quick("one"))).Text("status")
        );
        await second.Http.RefusesAsync(
            409,
            "POST",
            "/api/runs",
            Meadow.Quick("one").With("seed", 2),
            "another request"
        );
    }
}
