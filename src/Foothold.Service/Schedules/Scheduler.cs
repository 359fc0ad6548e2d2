using System.Net;
using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Schedules;

/// <summary>
/// Starts the runs that are due. The id comes from the occurrence, not the clock, so every host and retry names the
/// same run.
/// </summary>
internal sealed class Scheduler(ScheduleBook book, RunStarter starter, TimeProvider clock, ILogger log)
{
    public async Task StartDueAsync(IOrchestrations orchestrations) =>
        await Parallel.ForEachAsync(
            await book.NamesAsync(),
            new ParallelOptions { MaxDegreeOfParallelism = 8 },
            async (name, _) =>
            {
                try
                {
                    await StartIfDueAsync(orchestrations, name);
                }
                catch (Exception error)
                {
                    log.ScheduleFailed(error, name);
                }
            }
        );

    private async Task StartIfDueAsync(IOrchestrations orchestrations, string name)
    {
        if (
            await book.ReadAsync(name) is not { } schedule
            || new Timetable(schedule.Cron, schedule.TimeZone).LatestDue(schedule.SettledUntil, clock.GetUtcNow())
                is not { } due
        )
        {
            return;
        }

        try
        {
            var run = await starter.StartAsync(
                orchestrations,
                $"{name}-{due:yyyyMMdd'T'HHmm'Z'}",
                schedule.Run,
                new Occurrence(name, due)
            );
            await book.RecordAsync(name, new LastOccurrence(due, run.Id), settled: true);
        }
        catch (Exception refused) when (refused is InputException or RefusalException)
        {
            // A full service or a scenario in mid-upload is worth another try; bad input waits for the next occurrence.
            var again =
                refused is RefusalException { Status: HttpStatusCode.TooManyRequests or HttpStatusCode.Conflict };
            await book.RecordAsync(name, new LastOccurrence(due, Error: refused.Message), settled: !again);
            throw;
        }
    }
}
