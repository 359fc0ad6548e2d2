namespace Foothold.Runs.Pipeline;

/// <summary>
/// One fan-out and the fan-in after it. This is all that a host knows of a run, and all that its messages carry:
/// it runs tasks 0 to <paramref name="Tasks"/> - 1 in any order, then the fan-in, which names the next round.
/// </summary>
/// <param name="Number">From 0.</param>
/// <param name="Tasks">At most <see cref="MostTasks"/>; may be 0.</param>
/// <param name="StopReason">Set once the results are written, which ends the run.</param>
internal sealed record Round(int Number, int Tasks, RunProgress Progress, string? StopReason = null)
{
    /// <summary>Keeps one orchestration history short. Larger fan-outs put several subproblems in a task.</summary>
    public const int MostTasks = 128;

    /// <summary>Has no tasks; its fan-in reads the scenario and lays out the run.</summary>
    public static Round First { get; } = new(0, 0, new RunProgress("sample", 0, null, null, null));

    /// <inheritdoc cref="RunState.Failure"/>
    public string? Failure { get; init; }

    public bool IsLast => StopReason is not null;
}
