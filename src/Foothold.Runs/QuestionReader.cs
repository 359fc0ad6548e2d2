using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Smps;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Stochastic;

namespace Foothold.Runs;

/// <summary>Reads a scenario file of either kind: a landscape, or a stochastic program.</summary>
internal static class QuestionReader
{
    /// <exception cref="InputException">The files cannot be used.</exception>
    public static Question Read(IScenarioFiles files, string scenarioFile) => SmpsScenario.TryRead(files, scenarioFile) is { } program
        ? new ProgramQuestion(program)
        : new ConservationQuestion(ScenarioReader.Read(files, scenarioFile));
}
