using Foothold.Service.Runs;
using Microsoft.DurableTask;

namespace Foothold.Service.Orchestration;

/// <summary>Drives one round, a fan-out and a fan-in, and then starts afresh, so that no history grows long.</summary>
/// <remarks>
/// This code is replayed: it must do no I/O, read no clock but the context's, and keep the order of its calls.
/// </remarks>
internal static class RunOrchestrator
{
    public const string Name = "Run";
    public const string Work = "Work";
    public const string FanIn = "FanIn";
    public const string Finish = "Finish";

    /// <summary>
    /// A change to the calls or messages needs a new version, a branch that keeps this one, and defaultVersion in
    /// host.json.
    /// </summary>
    public const string Version = "1";

    /// <summary>The waits between them double from two seconds, so an outage of a minute is ridden out.</summary>
    public const int Attempts = 6;

    public static async Task RunAsync(TaskOrchestrationContext context, Step step)
    {
        step = step with { Launch = Launch.Of(step.Run, context.InstanceId).Number };
        var outcome =
            context.Version == Version
                ? await RoundAsync(context, step)
                : new Outcome(
                    Error: $"The run was begun by a release of Foothold that this one cannot follow (orchestration version '{context.Version}')."
                );
        if (outcome.Next is { IsLast: false } next)
        {
            context.ContinueAsNew(new Step(step.Run, next), preserveUnprocessedEvents: false);
        }
        else if (!outcome.IsSuperseded)
        {
            // Should even this fail, the housekeeper finds an ended orchestration and closes the run.
            await CallAsync(context, Finish, new Ending(step.Run, outcome.Next?.StopReason, outcome.Error));
        }
    }

    private static async Task<Outcome> RoundAsync(TaskOrchestrationContext context, Step step)
    {
        // Every task is awaited even after an error, so that none is still writing when the run is closed.
        var outcomes = await Task.WhenAll(
            Enumerable.Range(0, step.Round.Tasks).Select(task => CallAsync(context, Work, step with { Task = task }))
        );
        return Array.Find(outcomes, outcome => outcome.IsSuperseded)
            ?? Array.Find(outcomes, outcome => outcome.Error is not null)
            ?? await CallAsync(context, FanIn, step);
    }

    private static async Task<Outcome> CallAsync(TaskOrchestrationContext context, string activity, object input)
    {
        for (var attempt = 1; ; attempt++)
        {
            Outcome outcome;
            try
            {
                outcome = await context.CallActivityAsync<Outcome>(activity, input);
            }
            catch (TaskFailedException)
            {
                // Activities catch their own errors, so the host reports this: the worker was killed or timed out.
                outcome = new Outcome(
                    Error: "A worker stopped in the middle of a step, perhaps for lack of memory.",
                    Passing: true
                );
            }

            if (!outcome.Passing)
            {
                return outcome;
            }

            if (attempt == Attempts)
            {
                return new Outcome(Error: $"{outcome.Error} The step was tried {Attempts} times.");
            }

            await context.CreateTimer(TimeSpan.FromSeconds(1 << attempt), CancellationToken.None);
        }
    }
}
