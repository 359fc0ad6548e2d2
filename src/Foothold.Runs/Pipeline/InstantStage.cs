using System.Diagnostics;

namespace Foothold.Runs.Pipeline;

/// <summary>
/// A stage that does all its work as it begins, within the fan-in of the stage before, and has no tasks.
/// </summary>
internal abstract class InstantStage(string name) : Stage<object>(name)
{
    protected sealed override object Work(RunState state, int task, Stops stops) => throw new UnreachableException();

    protected sealed override RunState Gather(RunState state, object[] outputs, Stops stops) =>
        throw new UnreachableException();
}
