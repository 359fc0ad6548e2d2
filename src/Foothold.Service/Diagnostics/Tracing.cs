using System.Diagnostics;
using Foothold.Runs.Pipeline;

namespace Foothold.Service.Diagnostics;

/// <summary>OpenTelemetry spans, one for each step of a run.</summary>
internal static class Tracing
{
    public const string SourceName = "Foothold";

    /// <summary>Where the Functions app sends spans and logs, if it is set.</summary>
    public const string InsightsSetting = "APPLICATIONINSIGHTS_CONNECTION_STRING";

    private static readonly ActivitySource Source = new(SourceName);

    public static Activity? Step(string step, string runId, Round round, int task) =>
        Source
            .StartActivity(step)
            ?.SetTag("foothold.run.id", runId)
            .SetTag("foothold.stage", round.Progress.Stage)
            .SetTag("foothold.iteration", round.Progress.Iteration)
            .SetTag("foothold.round", round.Number)
            .SetTag("foothold.task", task);
}
