using Foothold.Service.Runs;
using Foothold.Service.Storage;

namespace Foothold.Service.Schedules;

/// <summary>schedules/{name}.json.</summary>
internal sealed record Schedule : Document
{
    public required string Cron { get; init; }

    public required string TimeZone { get; init; }

    public required RunRequest Run { get; init; }

    /// <summary>Occurrences up to this time are dealt with, or came before the timetable was set.</summary>
    public required DateTimeOffset SettledUntil { get; init; }

    public LastOccurrence? Last { get; init; }
}

/// <summary>What came of an occurrence: a run's id, or why there is none.</summary>
internal sealed record LastOccurrence(DateTimeOffset Due, string? Id = null, string? Error = null);

/// <summary>The stored schedules.</summary>
internal sealed class ScheduleBook(Container container, TimeProvider clock)
{
    private const string Extension = ".json";

    public async Task<List<string>> NamesAsync() =>
        [
            .. (await container.ListAsync(""))
                .Where(blob => blob.Name.EndsWith(Extension, StringComparison.Ordinal))
                .Select(blob => blob.Name[..^Extension.Length])
                .Where(Names.IsPlain),
        ];

    public Task<Schedule?> ReadAsync(string name) => container.ReadAsync<Schedule>(name + Extension);

    /// <summary>
    /// A new timetable counts from now. An unchanged one keeps its place, so that an edit loses no run that is due.
    /// </summary>
    public async Task<Schedule> StoreAsync(string name, string cron, string timeZone, RunRequest run)
    {
        if ((await NamesAsync()).Count(other => other != name) >= Limits.Schedules)
        {
            throw RefusalException.Busy($"The service keeps {Limits.Schedules} schedules. Delete one first.");
        }

        return (
            await container.UpdateAsync<Schedule>(
                name + Extension,
                old =>
                    old?.Cron == cron && old.TimeZone == timeZone
                        ? old with
                        {
                            Run = run,
                        }
                        : new Schedule
                        {
                            Cron = cron,
                            TimeZone = timeZone,
                            Run = run,
                            SettledUntil = clock.GetUtcNow(),
                            Last = old?.Last,
                        },
                replaceDamaged: true
            )
        )!;
    }

    /// <param name="settled">False if the occurrence is to be tried again.</param>
    public Task RecordAsync(string name, LastOccurrence last, bool settled) =>
        container.UpdateAsync<Schedule>(name + Extension, old =>
            old is null || old.SettledUntil >= last.Due
                ? null
                : old with
                {
                    Last = last,
                    SettledUntil = settled ? last.Due : old.SettledUntil,
                }
        );

    public async Task<bool> DeleteAsync(string name) => await container.DeleteAsync(name + Extension);
}
