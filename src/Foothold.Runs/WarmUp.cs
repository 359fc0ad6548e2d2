using Foothold.Runs.Pipeline;

namespace Foothold.Runs;

/// <summary>First uses that take a tenth of a second each, which an idle core can spend while the scenario is read.</summary>
internal static class WarmUp
{
    public static void Run()
    {
        RunStateFormat.Read(RunStateFormat.Write(RunState.Empty));
    }
}
