using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Runs;
using Foothold.Service.Scenarios;

namespace Foothold.Cli.Remote;

/// <summary>
/// Gathers the files that a scenario reads, and no others: its folder may hold results, or things that are private.
/// </summary>
internal sealed class ScenarioPacker(FolderFiles folder, string scenarioFile) : IScenarioFiles
{
    private readonly Dictionary<string, byte[]> opened = [];

    /// <summary>Also checks the scenario and the options, so that a mistake costs no upload.</summary>
    public static ScenarioBundle Pack(ScenarioPath path, RunOptions options)
    {
        var packer = new ScenarioPacker(path.Files, path.File);
        InstanceReader.Read(packer, path.File).Check(options);
        return new ScenarioBundle(packer.opened);
    }

    public Stream? Open(string path)
    {
        var name = path == scenarioFile ? ScenarioBundle.Root : ScenarioBundle.Inside(path);
        using var stream = folder.Open(path);
        return stream is null
            ? null
            : new MemoryStream(opened[name] = BinaryData.FromStream(stream).ToArray(), writable: false);
    }
}
