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

    public static async Task RunAsync(TaskOrchestrationContext context, Step step)
    {
        var driver = new RoundDriver(
            (activity, input) => CallAsync(context, activity, input),
            wait => context.CreateTimer(wait, CancellationToken.None)
        );
        step = step with { Launch = Launch.Of(step.Run, context.InstanceId).Number };
        if (context.Version != Version)
        {
            var error =
                "The run was begun by a release of Foothold that this one cannot "
                + $"follow (orchestration version '{context.Version}').";
            await driver.FinishAsync(new Ending(step.Run, null, error));
        }
        else if (await driver.DriveAsync(step) is { } next)
        {
            context.ContinueAsNew(new Step(step.Run, next), preserveUnprocessedEvents: false);
        }
    }

    private static async Task<Outcome> CallAsync(TaskOrchestrationContext context, string activity, object input)
    {
        try
        {
            return await context.CallActivityAsync<Outcome>(activity, input);
        }
        catch (TaskFailedException)
        {
            // Activities catch their own errors, so the host reports this: the worker was killed or timed out.
            return new Outcome(
                Error: "A worker stopped in the middle of a step, perhaps for lack of memory.",
                Passing: true
            );
        }
    }
}
