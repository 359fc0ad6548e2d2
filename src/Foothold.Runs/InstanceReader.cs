using Foothold.Formats;
using Foothold.Formats.Inputs;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Stochastic;

namespace Foothold.Runs;

/// <summary>Reads a scenario file of either kind: a landscape, or a stochastic program.</summary>
internal static class InstanceReader
{
    /// <exception cref="InputException">The files cannot be used.</exception>
    public static Instance Read(IScenarioFiles files, string scenarioFile)
    {
        var (landscape, program) = ScenarioFile.Read(files, scenarioFile);
        return landscape is null ? new StochasticInstance(program!) : new ConservationInstance(landscape);
    }
}
