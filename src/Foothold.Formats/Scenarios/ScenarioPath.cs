using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>Where a scenario lies on the user's disk.</summary>
internal sealed record ScenarioPath(string Folder, string File)
{
    public FolderFiles Files => new(Folder);

    /// <param name="path">A file, or a folder that holds scenario.json.</param>
    /// <exception cref="InputException">There is neither.</exception>
    public static ScenarioPath Find(string path)
    {
        if (Directory.Exists(path))
        {
            return new(path, "scenario.json");
        }

        return System.IO.File.Exists(path)
            ? new(Path.GetDirectoryName(path) ?? "", Path.GetFileName(path))
            : throw new InputException(
                path,
                null,
                "There is no such file.",
                "Check the path; \"foothold init\" writes a scenario to start from."
            );
    }

    /// <param name="inputs">Relative to the scenario.</param>
    /// <exception cref="InputException">One of the outputs is also an input.</exception>
    public void Protect(IEnumerable<string> inputs, IEnumerable<string> outputs)
    {
        var written = outputs.Select(output => Path.GetFullPath(Path.Combine(".", output))).ToHashSet();
        if (
            inputs.FirstOrDefault(input => written.Contains(Path.GetFullPath(Path.Combine(Folder, input)))) is { } clash
        )
        {
            throw new InputException(clash, null, "The output would overwrite this input.", "Write it somewhere else.");
        }
    }
}
