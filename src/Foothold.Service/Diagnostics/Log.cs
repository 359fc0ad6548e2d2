using Microsoft.Extensions.Logging;

namespace Foothold.Service.Diagnostics;

/// <summary>Every message that the service logs. Operators query by these ids and field names: keep them.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Run {RunId} was accepted on scenario {Scenario}")]
    public static partial void RunAccepted(this ILogger log, string runId, string scenario);

    [LoggerMessage(
        2,
        LogLevel.Debug,
        "Run {RunId} begins {Step} {Task} of round {Round} ({Stage}, iteration {Iteration})"
    )]
    public static partial void StepBegun(
        this ILogger log,
        string runId,
        string step,
        int task,
        int round,
        string stage,
        int iteration
    );

    [LoggerMessage(
        3,
        LogLevel.Information,
        "Run {RunId} is at {Stage}, iteration {Iteration}: value {Value}, bound {Bound}"
    )]
    public static partial void RunAdvanced(
        this ILogger log,
        string runId,
        string stage,
        int iteration,
        double? value,
        double? bound
    );

    [LoggerMessage(
        4,
        LogLevel.Warning,
        "Run {RunId} had an error in {Step} of round {Round} (iteration {Iteration}); passing: {Passing}"
    )]
    public static partial void StepFailed(
        this ILogger log,
        Exception error,
        string runId,
        string step,
        int round,
        int iteration,
        bool passing
    );

    [LoggerMessage(5, LogLevel.Information, "Run {RunId} ended {Status} after iteration {Iteration}")]
    public static partial void RunEnded(this ILogger log, string runId, string status, int iteration);

    [LoggerMessage(6, LogLevel.Error, "Run {RunId} failed after iteration {Iteration}: {Reason}")]
    public static partial void RunFailed(this ILogger log, string runId, int iteration, string reason);

    [LoggerMessage(
        7,
        LogLevel.Warning,
        "Run {RunId} needs attention that could not be given; the next tick tries again"
    )]
    public static partial void RunUntended(this ILogger log, Exception error, string runId);

    [LoggerMessage(8, LogLevel.Warning, "Run {RunId} has no plan that could be saved")]
    public static partial void SalvageFailed(this ILogger log, Exception error, string runId);

    [LoggerMessage(9, LogLevel.Error, "Schedule {Schedule} could not start its run")]
    public static partial void ScheduleFailed(this ILogger log, Exception error, string schedule);

    [LoggerMessage(10, LogLevel.Error, "{Route} could not be answered")]
    public static partial void RequestFailed(this ILogger log, Exception error, string route);

    [LoggerMessage(11, LogLevel.Information, "The histories of {Count} old runs were purged")]
    public static partial void HistoryPurged(this ILogger log, int count);

    [LoggerMessage(12, LogLevel.Error, "A tick failed; the next one tries again")]
    public static partial void TickFailed(this ILogger log, Exception error);

    [LoggerMessage(
        13,
        LogLevel.Warning,
        "Run {RunId} fell silent after iteration {Iteration}, and goes on under a new orchestration"
    )]
    public static partial void RunRelaunched(this ILogger log, string runId, int iteration);

    [LoggerMessage(14, LogLevel.Information, "Run {RunId} is queued or stalled, and gets a spare orchestration")]
    public static partial void RunSilent(this ILogger log, string runId);

    [LoggerMessage(15, LogLevel.Warning, "Run {RunId} goes on under a new orchestration after failure {Failures}")]
    public static partial void OrchestrationFailed(this ILogger log, string runId, int failures);
}
