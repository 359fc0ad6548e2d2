using System.Net;
using Foothold.Formats.Inputs;
using Foothold.Service.Diagnostics;
using Foothold.Service.Scenarios;
using Foothold.Service.Schedules;

namespace Foothold.Service.Api;

internal sealed class ScheduleHandlers(
    ScheduleBook book,
    ScenarioLibrary scenarios,
    LatestRuns latest,
    TimeProvider clock
)
{
    public async Task<ApiResponse> ListAsync() =>
        ApiResponse.Json(
            new { schedules = (await Task.WhenAll((await book.NamesAsync()).Select(ViewAsync))).OfType<object>() }
        );

    public async Task<ApiResponse> PutAsync(string name, ApiRequest request)
    {
        var fields = await JsonFields.ReadAsync(request);
        fields.Allow(["cron", "timeZone", "run"]);
        var cron = fields.Text("cron") ?? throw fields.Missing("cron", "\"0 3 * * 1\"");
        var timeZone = fields.Text("timeZone") ?? "UTC";
        if (new Timetable(cron, timeZone).Next(clock.GetUtcNow()) is null)
        {
            throw new InputException(
                "cron",
                null,
                $"{Phrases.Quote(cron)} never occurs.",
                "Check the day and the month."
            );
        }

        var (id, run) = RunBody.Read(
            fields.Object("run") ?? throw fields.Missing("run", "{\"scenario\": \"woodpecker\"}")
        );
        if (id is not null)
        {
            throw new InputException(
                "request",
                "run.id",
                "Each scheduled run gets an id of its own.",
                "Leave the id out."
            );
        }

        // Checked now, while somebody is listening.
        await scenarios.TakeAsync(run.Scenario, run.Options);
        var isNew = !(await book.NamesAsync()).Contains(name);
        await book.StoreAsync(name, cron, timeZone, run);
        return ApiResponse
            .Json(await ViewAsync(name), isNew ? HttpStatusCode.Created : HttpStatusCode.OK)
            .With("Location", $"/api/schedules/{name}");
    }

    public async Task<ApiResponse> GetAsync(string name) =>
        ApiResponse.Json(await ViewAsync(name) ?? throw RefusalException.Missing("schedule", name));

    public async Task<ApiResponse> DeleteAsync(string name)
    {
        var existed = await book.DeleteAsync(name);
        await latest.DeleteAsync(name);
        return existed ? ApiResponse.NoContent() : throw RefusalException.Missing("schedule", name);
    }

    private async Task<object?> ViewAsync(string name)
    {
        try
        {
            if (await book.ReadAsync(name) is not { } schedule)
            {
                return null;
            }

            var timetable = new Timetable(schedule.Cron, schedule.TimeZone);
            var now = clock.GetUtcNow();
            return new
            {
                name,
                schedule.Cron,
                schedule.TimeZone,
                run = RunBody.Write(schedule.Run),
                next = timetable.Next(now),
                upcoming = timetable.Upcoming(now, count: 3),
                timetable.Warning,
                schedule.Last,
                latest = await latest.ReadAsync(name),
            };
        }
        catch (Exception broken) when (broken is InvalidDataException or InputException)
        {
            return new { name, error = Failure.Describe(broken) };
        }
    }
}
