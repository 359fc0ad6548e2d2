using Foothold.Formats.Results;
using Foothold.Runs.Storage;
using Foothold.Service.Runs;
using Foothold.Service.Storage;

namespace Foothold.Service.Schedules;

/// <summary>
/// runs/latest/{schedule}.json: a schedule's newest completed run, and how its plan differs from the one before.
/// </summary>
internal sealed record LatestRun : Document
{
    public required string Schedule { get; init; }

    public required string Id { get; init; }

    public required DateTimeOffset Due { get; init; }

    public required DateTimeOffset Finished { get; init; }

    /// <summary>Kept here, so that the next comparison works even if this run is deleted.</summary>
    public required IReadOnlyList<string> Plan { get; init; }

    public string? PreviousId { get; init; }

    public required IReadOnlyList<string> Joined { get; init; }

    public required IReadOnlyList<string> Left { get; init; }
}

/// <summary>Keeps the schedules' pointers.</summary>
internal sealed class LatestRuns(Container runs)
{
    public Task<LatestRun?> ReadAsync(string schedule) => runs.ReadAsync<LatestRun>(NameOf(schedule));

    public Task DeleteAsync(string schedule) => runs.DeleteAsync(NameOf(schedule));

    /// <summary>Does nothing for a run without a schedule, or one that a later occurrence has overtaken.</summary>
    public async Task PointAtAsync(RunRecord run, DateTimeOffset finished)
    {
        if (
            run.Occurrence is not var (schedule, due)
            || await runs.ReadAsync($"{run.Id}/{OutputFiles.Result}") is not { } blob
        )
        {
            return;
        }

        var plan = ResultJson.Read(blob.Content).Plan;
        await runs.UpdateAsync<LatestRun>(
            NameOf(schedule),
            old =>
                old?.Due >= due
                    ? null
                    : new LatestRun
                    {
                        Schedule = schedule,
                        Id = run.Id,
                        Due = due,
                        Finished = finished,
                        Plan = plan,
                        PreviousId = old?.Id,
                        Joined = [.. plan.Except(old?.Plan ?? [])],
                        Left = [.. (old?.Plan ?? []).Except(plan)],
                    },
            replaceDamaged: true
        );
    }

    private static string NameOf(string schedule) => $"{Names.Latest}/{schedule}.json";
}
