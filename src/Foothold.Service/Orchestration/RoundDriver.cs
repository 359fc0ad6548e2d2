using Foothold.Runs.Pipeline;

namespace Foothold.Service.Orchestration;

/// <summary>The calls of one round, a fan-out and a fan-in, on any engine.</summary>
/// <remarks>A Durable engine replays this code, so the rules of <see cref="RunOrchestrator"/> hold here too.</remarks>
/// <param name="call">Runs an activity, by its name and input.</param>
internal sealed class RoundDriver(Func<string, object, Task<Outcome>> call, Func<TimeSpan, Task> wait)
{
    /// <summary>The waits between them double from two seconds, so an outage of a minute is ridden out.</summary>
    public const int Attempts = 6;

    /// <returns>The next round; null if the run is over, or another launch drives it.</returns>
    public async Task<Round?> DriveAsync(Step step)
    {
        // Every task is awaited even after an error, so that none is still writing when the run is closed.
        var tasks = Enumerable.Range(0, step.Round.Tasks);
        var outcomes = await Task.WhenAll(
            tasks.Select(task => TryAsync(RunOrchestrator.Work, step with { Task = task }))
        );
        var outcome = Array.Find(outcomes, one => one.IsSuperseded)
            ?? Array.Find(outcomes, one => one.Error is not null)
            ?? await TryAsync(RunOrchestrator.FanIn, step);
        if (outcome.Next is { IsLast: false } next)
        {
            return next;
        }

        if (!outcome.IsSuperseded)
        {
            await FinishAsync(new Ending(step.Run, outcome.Next?.StopReason, outcome.Error));
        }

        return null;
    }

    /// <summary>Should even this fail, the housekeeper finds an ended orchestration and closes the run.</summary>
    public Task FinishAsync(Ending ending) => TryAsync(RunOrchestrator.Finish, ending);

    private async Task<Outcome> TryAsync(string activity, object input)
    {
        for (var attempt = 1; ; attempt++)
        {
            var outcome = await call(activity, input);
            if (!outcome.Passing)
            {
                return outcome;
            }

            if (attempt == Attempts)
            {
                return new Outcome(Error: $"{outcome.Error} The step was tried {Attempts} times.");
            }

            await wait(TimeSpan.FromSeconds(1 << attempt));
        }
    }
}
