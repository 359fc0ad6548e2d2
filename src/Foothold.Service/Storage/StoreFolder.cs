namespace Foothold.Service.Storage;

/// <summary>
/// A folder on the user's disk in place of a storage account. This process holds it alone until it is disposed.
/// </summary>
internal sealed class StoreFolder : IDisposable
{
    private readonly FileStream claim;

    /// <exception cref="InputException">The folder cannot be written to, or another process has it.</exception>
    public StoreFolder(string folder)
    {
        try
        {
            Root = Path.GetFullPath(folder);
            var own = Directory.CreateDirectory(Path.Combine(Root, ".foothold-open")).FullName;
            claim = Claim(Path.Combine(own, "lock"), folder);
            var drafts = Directory.CreateDirectory(Path.Combine(own, "drafts"));
            Array.ForEach(drafts.GetFiles(), draft => draft.Delete());
            Containers = new Containers(name => new FolderContainer(Path.Combine(Root, name), drafts.FullName));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                folder,
                null,
                $"Nothing can be kept here: {error.Message}",
                "Name a folder that you may write to."
            );
        }
    }

    public string Root { get; }

    public Containers Containers { get; }

    public void Dispose() => claim.Dispose();

    private static FileStream Claim(string path, string folder)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(
                folder,
                null,
                "Foothold has this folder open already.",
                "Use that page, or close its window first, or name another folder."
            );
        }
    }
}
