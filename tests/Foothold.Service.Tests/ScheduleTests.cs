using Foothold.Service.Storage;
using Microsoft.Extensions.Time.Testing;

namespace Foothold.Service.Tests;

public sealed class ScheduleTests(Emulator emulator)
{
    /// <summary>A Friday. Helsinki's clocks go back from 04:00 to 03:00 on the Sunday, at 01:00 UTC.</summary>
    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 10, 23, 12, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task EachOccurrence_StartsOneRun_OnTwoHostsAndThroughARepeatedHour()
    {
        await using var first = await ListenAsync();
        await using var second = await first.AnotherAsync(clock);
        var stored = await first.Http.ExpectAsync(201, "PUT", "/api/schedules/nightly", Nightly());
        Assert.Equal("2026-10-24T00:30:00+00:00", stored.Text("next"));

        foreach (var hours in new[] { 12, 0.5, 23.5, 0.5, 0.5, 0.5, 0.5, 23, 0.5 })
        {
            clock.Advance(TimeSpan.FromHours(hours));
            await Task.WhenAll(first.TickAsync(), second.TickAsync());
        }

        Assert.Equal(
            ["nightly-20261026T0130Z", "nightly-20261025T0030Z", "nightly-20261024T0030Z"],
            await first.Http.RunIdsAsync()
        );
        Assert.Equal(3, first.Logged("RunAccepted").Count + second.Logged("RunAccepted").Count);
        Assert.Equal(
            "nightly-20261026T0130Z",
            (await second.Http.ReadAsync("/api/schedules/nightly"))["last"]!.Text("id")
        );
    }

    [Fact]
    public async Task AfterDowntime_OnlyTheLatestOccurrenceRuns_EvenIfTheHostDiedBeforeNotingIt()
    {
        await using var service = await ListenAsync();
        await service.Http.ExpectAsync(201, "PUT", "/api/schedules/nightly", Nightly());
        var unticked = (await service.Blobs.Schedules.ReadAsync("nightly.json"))!.Content.ToArray();
        clock.Advance(TimeSpan.FromDays(10));

        await service.TickAsync();
        await service.Blobs.Schedules.WriteAsync("nightly.json", unticked);
        await using var restarted = await service.AnotherAsync(clock);
        await restarted.TickAsync();

        Assert.Equal(["nightly-20261102T0130Z"], await service.Http.RunIdsAsync());
        Assert.Empty(restarted.Logged("RunAccepted"));
    }

    [Fact]
    public async Task BrokenSchedules_BlockNoOther_AndSayWhatIsWrong()
    {
        await using var service = await ListenAsync();
        await service.Http.ExpectAsync(201, "PUT", "/api/scenarios/gone", Meadow.Zip());
        await service.Http.ExpectAsync(
            201,
            "PUT",
            "/api/schedules/b-orphan",
            Nightly(Meadow.Quick().With("scenario", "gone"))
        );
        await service.Http.ExpectAsync(204, "DELETE", "/api/scenarios/gone");
        await service.Blobs.Schedules.WriteAsync("a-torn.json", "{"u8.ToArray());
        await service.Http.ExpectAsync(201, "PUT", "/api/schedules/c-sound", Nightly());
        clock.Advance(TimeSpan.FromDays(1));

        await service.TickAsync();

        Assert.Equal(["c-sound-20261024T0030Z"], await service.Http.RunIdsAsync());
        var schedules = (await service.Http.ReadAsync("/api/schedules"))["schedules"]!;
        Assert.Contains("corrupt", schedules[0]!.Text("error"));
        Assert.Contains("no scenario named 'gone'", schedules[1]!["last"]!.Text("error"));
        Assert.Null((await service.Http.ExpectAsync(200, "PUT", "/api/schedules/a-torn", Nightly()))["error"]);
    }

    [Fact]
    public async Task Occurrence_WaitsForRoom_WhenTheServiceIsFull()
    {
        await using var service = await ListenAsync(new ServiceSettings { MostActiveRuns = 1 });
        await service.Http.ExpectAsync(201, "PUT", "/api/schedules/nightly", Nightly());
        clock.Advance(TimeSpan.FromDays(1));
        await service.Http.StartAsync(Meadow.Quick("blocker"));

        await service.TickAsync();
        Assert.Contains("at a time", (await service.Http.ReadAsync("/api/schedules/nightly"))["last"]!.Text("error"));

        await service.Host.WorkAsync();
        await service.IdleAsync();
        await service.TickAsync();
        Assert.Equal("nightly", (await service.Http.EndAsync("nightly-20261024T0030Z")).Text("schedule"));
    }

    [Fact]
    public async Task Latest_PointsAtTheNewestRun_AndListsTheParcelsThatJoinedAndLeft()
    {
        await using var service = await TestService.StartAsync(emulator.NewAccount(), clock: clock);
        var plans = new List<List<string>>();
        foreach (
            var (status, budget, id) in new[]
            {
                (201, 300, "nightly-20261024T0030Z"),
                (200, 1200, "nightly-20261025T0030Z"),
                (200, 150, "nightly-20261026T0130Z"),
            }
        )
        {
            await service.Http.ExpectAsync(
                status,
                "PUT",
                "/api/schedules/nightly",
                Nightly(Meadow.Quick().With("budget", budget))
            );

            // Nothing ticks here but the host's own timer.
            clock.Advance(TimeSpan.FromDays(1));
            await Eventually.Async(service.Http.RunIdsAsync, ids => ids.Contains(id));
            plans.Add(Ids((await service.Http.ResultAsync(id))["plan"]));

            var latest = JsonNode.Parse((await service.Blobs.Runs.ReadAsync("latest/nightly.json"))!.Content)!;
            var before = plans.Count > 1 ? plans[^2] : [];
            Assert.Equal(id, latest.Text("id"));
            Assert.Equal(plans[^1].Except(before), Ids(latest["joined"]));
            Assert.Equal(before.Except(plans[^1]), Ids(latest["left"]));
            Assert.NotEmpty(Ids(latest[budget == 150 ? "left" : "joined"]));
        }

        await service.Http.ExpectAsync(204, "DELETE", "/api/schedules/nightly");
        Assert.Empty(await service.Blobs.Runs.ListAsync("latest/"));
        Assert.Equal(3, (await service.Http.RunIdsAsync()).Count);
    }

    private static List<string> Ids(JsonNode? array) => [.. array!.AsArray().Select(id => (string)id!)];

    private static JsonObject Nightly(JsonObject? run = null) =>
        new()
        {
            ["cron"] = "30 3 * * *",
            ["timeZone"] = "Europe/Helsinki",
            ["run"] = run ?? Meadow.Quick(),
        };

    private async Task<TestService> ListenAsync(ServiceSettings? settings = null)
    {
        var service = await TestService.ListenAsync(emulator.NewAccount(), clock: clock, settings: settings);
        await service.Http.StoreMeadowAsync();
        return service;
    }

    [Theory]
    [InlineData("0 3 1 * 1", true, "2027-02-01 2027-03-01 2027-11-01")]
    [InlineData("0 3 * * 1", false, "2026-12-07 2026-12-14 2026-12-21")]
    [InlineData("0 3 1 * *", false, "2027-01-01 2027-02-01 2027-03-01")]
    public async Task Reply_ShowsThreeOccurrences_AndWarnsIfDayAndWeekdayMustBothMatch(
        string cron,
        bool warns,
        string days
    )
    {
        var now = new FakeTimeProvider(new DateTimeOffset(2026, 12, 2, 0, 0, 0, TimeSpan.Zero));
        await using var service = await TestService.ListenAsync(emulator.NewAccount(), clock: now);
        await service.Http.StoreMeadowAsync();

        var schedule = new JsonObject { ["cron"] = cron, ["run"] = Meadow.Quick() };
        var reply = await service.Http.ExpectAsync(201, "PUT", "/api/schedules/monthly", schedule);

        Assert.Equal(days, string.Join(' ', reply["upcoming"]!.AsArray().Select(time => $"{time}"[..10])));
        Assert.Equal(warns, reply.Text("warning").Contains("Unix cron takes either"));
    }
}
