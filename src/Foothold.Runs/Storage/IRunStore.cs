namespace Foothold.Runs.Storage;

/// <summary>
/// One run's files, by names such as "result.json" or "work/3/state". A reader sees a file whole or not at all.
/// Calls block, because steps run on threads of their own. Safe for many threads and processes.
/// </summary>
internal interface IRunStore
{
    /// <summary>The file, or null if there is none.</summary>
    byte[]? Read(string name);

    /// <summary>Writes a file, in place of any of that name.</summary>
    void Write(string name, byte[] content);

    /// <summary>
    /// Writes a file unless it exists, and says whether it did: of two copies of a step, the first wins.
    /// </summary>
    bool Create(string name, byte[] content);

    /// <summary>The names of all files under a prefix that ends in a slash.</summary>
    IReadOnlyList<string> List(string prefix);

    /// <summary>Removes a file if it exists.</summary>
    void Delete(string name);

    /// <summary>Writes a run's outputs in place of any earlier ones. No result stands beside another's files.</summary>
    /// <param name="files">The result comes last.</param>
    void Publish(IReadOnlyList<(string Name, byte[] Content)> files)
    {
        if (Read(OutputFiles.Result) is not null)
        {
            foreach (var stale in OutputFiles.OtherThan(files.Select(file => file.Name)).Prepend(OutputFiles.Result))
            {
                Delete(stale);
            }
        }

        foreach (var (name, content) in files)
        {
            Write(name, content);
        }
    }
}
