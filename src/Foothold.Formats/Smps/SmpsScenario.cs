using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;

namespace Foothold.Formats.Smps;

/// <summary>A scenario file that names an SMPS program in place of a landscape: <c>{"smps": "model.cor"}</c>.</summary>
internal sealed record SmpsScenario(SmpsModel Model, int? Samples, long? Seed)
{
    /// <exception cref="InputException">The settings or the program cannot be used.</exception>
    public static SmpsScenario Read(SmpsSettings settings, SourceFiles sources, ReadLog log)
    {
        log.ThrowIfRefused();
        var model = SmpsModel.Read(sources, settings.Path!);
        return new SmpsScenario(model with { Name = settings.Name ?? model.Name }, settings.Samples, settings.Seed);
    }
}

/// <summary>The keys of such a file. What is missing or wrong has been logged, and is null here.</summary>
internal sealed record SmpsSettings(string? Path, string? Name, int? Samples, long? Seed)
{
    /// <summary>Null if the file names no program.</summary>
    public static SmpsSettings? In(JsonSection root)
    {
        if (root["smps"] is not { } path)
        {
            return null;
        }

        root.AllowOnly(["smps", .. ScenarioJson.Keys]);
        return new SmpsSettings(
            TableSettings.PathOf(root, "smps", path),
            ScenarioJson.NameIn(root),
            ScenarioJson.SamplesIn(root),
            ScenarioJson.SeedIn(root)
        );
    }
}
