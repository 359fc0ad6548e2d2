using Foothold.Runs.Pipeline;
using Foothold.Service.Runs;

namespace Foothold.Service.Orchestration;

// These travel through queues and histories. Any change but an optional member needs a new
// RunOrchestrator.Version.

/// <summary>The input of the orchestrator and of a fan-in; with a task number, of one task of the fan-out.</summary>
internal sealed record Step(RunKey Run, Round Round, int Task = 0)
{
    /// <summary>The number of the launch that sent it. Null in the messages of release 1.0.</summary>
    public int? Launch { get; init; }
}

/// <summary>How a run ends: with a reason to stop, or with an error.</summary>
internal sealed record Ending(RunKey Run, string? StopReason, string? Error);

/// <summary>What an activity came to. Errors are values, because the two hosts wrap exceptions differently.</summary>
/// <param name="Next">From a fan-in, the next round.</param>
/// <param name="Passing">Whether the error may go away by itself.</param>
internal sealed record Outcome(Round? Next = null, string? Error = null, bool Passing = false)
{
    /// <summary>Another launch drives the run, and this one is to end without touching it.</summary>
    public bool IsSuperseded { get; init; }
}
