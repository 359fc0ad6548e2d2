using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Smps;

namespace Foothold.Formats;

/// <summary>What a scenario file holds: a landscape or a stochastic program, and never both.</summary>
internal sealed record ScenarioFile(Scenario? Landscape, SmpsScenario? Program)
{
    /// <param name="log">Keeps what was understood, even if reading fails.</param>
    /// <exception cref="InputException">With every problem that was found.</exception>
    public static ScenarioFile Read(IScenarioFiles files, string name, ReadLog? log = null)
    {
        log ??= new ReadLog();
        var sources = new SourceFiles(files);
        var settings = ScenarioReader.ReadSettings<object>(sources, name, log, root =>
            SmpsSettings.In(root) ?? (object)new ScenarioSettings(root, name)
        );
        return settings is SmpsSettings program
            ? new ScenarioFile(null, SmpsScenario.Read(program, sources, log))
            : new ScenarioFile(ScenarioReader.Read((ScenarioSettings)settings, sources, log), null);
    }
}
