using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;

namespace Foothold.Formats.Smps;

/// <summary>A scenario file that names an SMPS program in place of a landscape: <c>{"smps": "model.cor"}</c>.</summary>
internal sealed record SmpsScenario(SmpsModel Model, int? Samples, long? Seed)
{
    /// <summary>Null if the file holds anything else, well-formed or not.</summary>
    /// <exception cref="InputException">It names a program, and it or the program cannot be used.</exception>
    public static SmpsScenario? TryRead(IScenarioFiles files, string scenarioFile)
    {
        var (sources, log) = (new SourceFiles(files), new ReadLog());
        var file = sources.Load(scenarioFile, Limits.ScenarioBytes);
        if (log.Attempt(() => ScenarioJson.Read(file, log, SettingsIn)) is not { } settings)
        {
            return null;
        }

        log.ThrowIfRefused();
        var model = SmpsModel.Read(sources, settings.Path!);
        return new SmpsScenario(model with { Name = settings.Name ?? model.Name }, settings.Samples, settings.Seed);
    }

    private static Settings? SettingsIn(JsonSection root)
    {
        if (root["smps"] is not { } path)
        {
            return null;
        }

        root.AllowOnly(["smps", .. ScenarioJson.Keys]);
        return new Settings(TableSettings.PathOf(root, "smps", path), ScenarioJson.NameIn(root), ScenarioJson.SamplesIn(root), ScenarioJson.SeedIn(root));
    }

    private sealed record Settings(string? Path, string? Name, int? Samples, long? Seed);
}
