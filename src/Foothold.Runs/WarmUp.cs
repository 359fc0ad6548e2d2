using Foothold.Formats;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs;

/// <summary>
/// First uses that take a tenth of a second each, which an idle core can spend while the scenario is read.
/// </summary>
internal static class WarmUp
{
    public static void Run()
    {
        RunStateFormat.Read(RunStateFormat.Write(RunState.Empty));
        var nothing = new RunResult
        {
            Scenario = "",
            Method = "",
            Samples = 0,
            Seed = 0,
            Plan = [],
            Value = 0,
            Bound = 0,
            Gap = 0,
            StopReason = "",
            Iterations = 0,
            Seconds = new RunSeconds(0, 0),
        };
        RunOutputs.Render(nothing, [], null, null);
    }
}
