namespace Foothold.Runs.Storage;

/// <summary>
/// A run in a folder, which it holds alone until disposed. Outputs go into the folder itself. Cascades and working
/// state go into a hidden one inside it, so that clearing them can never touch a user's own files.
/// </summary>
internal sealed class FolderStore : IRunStore, IDisposable
{
    private const string Identity = "identity";
    private const string Scratch = ".foothold";
    private readonly string folder;
    private readonly string scratch;
    private readonly FileStream claim;

    /// <param name="identity">Says which run this is. Working state that another run left behind is cleared.</param>
    /// <exception cref="InputException">The folder cannot be written to, or another run has it.</exception>
    public FolderStore(string folder, string identity)
    {
        this.folder = folder;
        scratch = Path.Combine(folder, Scratch);
        claim = Claim(folder);
        var marker = Path.Combine(scratch, Identity);
        if (!File.Exists(marker) || File.ReadAllText(marker) != identity)
        {
            ClearWork();
            Directory.CreateDirectory(scratch);
            File.WriteAllText(marker, identity);
        }
    }

    /// <summary>Undoes what a run that was killed while it published has left half done.</summary>
    public static void Recover(string folder)
    {
        if (new FolderPublisher(folder, Disk.Real) is { IsHalfDone: true } publisher)
        {
            using var claim = Claim(folder);
            publisher.Recover();
        }
    }

    /// <summary>For outputs that were made elsewhere.</summary>
    /// <inheritdoc cref="FolderPublisher.Publish"/>
    public static void Publish(string folder, IReadOnlyList<(string Name, byte[] Content)> files)
    {
        using var claim = Claim(folder);
        new FolderPublisher(folder, Disk.Real).Publish(files);
    }

    public void Publish(IReadOnlyList<(string Name, byte[] Content)> files) =>
        new FolderPublisher(folder, Disk.Real).Publish(files);

    public byte[]? Read(string name) => File.Exists(PathOf(name)) ? File.ReadAllBytes(PathOf(name)) : null;

    public void Write(string name, byte[] content) =>
        Disk.Real.Move(Draft(name, content), PathOf(name), overwrite: true);

    public bool Create(string name, byte[] content)
    {
        var draft = Draft(name, content);
        try
        {
            Disk.Real.Move(draft, PathOf(name), overwrite: false);
            return true;
        }
        catch (IOException) when (File.Exists(PathOf(name)))
        {
            File.Delete(draft);
            return false;
        }
    }

    public IReadOnlyList<string> List(string prefix) =>
        Directory.Exists(PathOf(prefix))
            ?
            [
                .. Directory
                    .EnumerateFiles(PathOf(prefix), "*", SearchOption.AllDirectories)
                    .Select(path => Path.GetRelativePath(scratch, path).Replace('\\', '/')),
            ]
            : [];

    public void Delete(string name)
    {
        if (File.Exists(PathOf(name)))
        {
            File.Delete(PathOf(name));
        }
    }

    public void ClearWork()
    {
        if (Directory.Exists(scratch))
        {
            Directory.Delete(scratch, recursive: true);
        }
    }

    public void Dispose() => claim.Dispose();

    private static FileStream Claim(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(
                Path.Combine(folder, Scratch + ".lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                folder,
                null,
                $"Results cannot be written here: {error.Message}",
                "Name a folder that you may write to and that no other run is using."
            );
        }
    }

    private string PathOf(string name) =>
        Path.Combine(name.Contains('/', StringComparison.Ordinal) ? scratch : folder, name);

    // Written aside and then moved, so that a killed run leaves no half file.
    private string Draft(string name, byte[] content)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)) ?? folder);
        var draft = Path.Combine(scratch, Path.GetRandomFileName());
        try
        {
            File.WriteAllBytes(draft, content);
            return draft;
        }
        catch (IOException error)
        {
            File.Delete(draft);
            throw new IOException(
                $"The run's working files could not be written to {folder}: {error.Message.TrimEnd('.')}. "
                    + "Any earlier results there are unchanged. Free some space, and run the same command again.",
                error
            );
        }
    }
}
