using Foothold.Service.Schedules;
using Foothold.Service.Storage;
using Microsoft.Extensions.Time.Testing;

namespace Foothold.Service.Tests;

/// <summary>Every release must open the files in Fixtures. Add to them; never edit them.</summary>
public sealed class StoredFormatTests(Emulator emulator)
{
    [Fact]
    public async Task ScheduleOfVersion1_StillRuns()
    {
        var clock = new FakeTimeProvider(new DateTimeOffset(2026, 12, 14, 1, 0, 30, TimeSpan.Zero));
        await using var service = await TestService.StartAsync(emulator.NewAccount(), clock: clock);
        await service.Blobs.Schedules.WriteAsync("weekly.json", Fixture("schedule-v1.json"));

        await service.TickAsync();

        var result = await service.Http.ResultAsync("weekly-20261214T0100Z");
        Assert.Equal(("greedy", 3), (result.Text("method"), (int)result["samples"]!));
    }

    [Fact]
    public async Task RunOfVersion1_IsStillShown_AndStillKnowsItsRequest()
    {
        await using var service = await TestService.ListenAsync(emulator.NewAccount());
        await service.Blobs.Runs.WriteAsync("weekly-20261207T0100Z/run.json", Fixture("run-v1.json"));

        var run = await service.Http.ExpectAsync(
            202,
            "POST",
            "/api/runs",
            """{"id": "weekly-20261207T0100Z", "scenario": "meadow", "budgets": ["10%", 500], "samples": 3, "seed": 7, "gap": "1%", "noClose": true}"""
        );

        Assert.Equal(
            ("completed", "weekly", 2, 5.0),
            (run.Text("status"), run.Text("schedule"), (int)run["iteration"]!, (double)run["bound"]!)
        );

        // A run under way during an upgrade must still be found in the Durable engine.
        Assert.Equal(
            "weekly-20261207T0100Z~5d0c7a91be34",
            (await service.RecordAsync("weekly-20261207T0100Z")).Launch.InstanceId
        );
    }

    [Fact]
    public void LaterVersion_IsRefusedByName()
    {
        var later = JsonNode.Parse(Fixture("schedule-v1.json"))!.AsObject().With("formatVersion", 2);

        var error = Assert.Throws<InvalidDataException>(() =>
            Documents.Decode<Schedule>("weekly.json", new BinaryData(later.ToJsonString()).ToArray())
        );

        Assert.Contains("later release", error.Message);
    }

    private static byte[] Fixture(string name) =>
        File.ReadAllBytes(Repository.PathTo($"tests/Foothold.Service.Tests/Fixtures/{name}"));
}
