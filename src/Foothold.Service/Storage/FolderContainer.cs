using Foothold.Runs.Storage;

namespace Foothold.Service.Storage;

/// <summary>
/// A container whose files are ordinary ones. Only one process may write to it: see <see cref="StoreFolder"/>.
/// </summary>
/// <param name="root">A full path.</param>
/// <param name="drafts">Files are written here and then moved, so that a killed process leaves no half file.</param>
internal sealed class FolderContainer(string root, string drafts) : Container
{
    // By name. A file's time alone is too coarse to tell two writes apart. Its lock guards the folder too.
    private readonly Dictionary<string, (long Number, string? Stamp)> writes = [];
    private long lastWrite;

    public override Task EnsureAsync() => Task.FromResult(Directory.CreateDirectory(root));

    public override Task CheckAsync() => EnsureAsync();

    public override Task<StoredFile?> ReadAsync(string name) => Task.FromResult(Read(name));

    public override Task<bool> WriteAsync(string name, byte[] content, string? expected = null, string? stamp = null) =>
        Task.FromResult(Write(name, content, expected, stamp));

    public override Task<List<ListedFile>> ListAsync(string prefix) =>
        Task.FromResult(List(prefix, SearchOption.AllDirectories));

    public override Task<List<string>> ChildrenAsync(string prefix) =>
        Task.FromResult(List(prefix, SearchOption.TopDirectoryOnly).ConvertAll(file => file.Name[prefix.Length..]));

    public override Task<(List<string> Names, string? Next)> PageAsync(string prefix, int size, string? marker)
    {
        var names = List(prefix, SearchOption.AllDirectories).ConvertAll(file => file.Name);
        names.RemoveAll(name => string.CompareOrdinal(name, marker) < 0);
        return Task.FromResult((names.Take(size).ToList(), names.ElementAtOrDefault(size)));
    }

    public override Task<bool> DeleteAsync(string name) => Task.FromResult(Delete(name));

    public override IRunStore Blocking(CancellationToken abandoned) => new BlockingFiles(this, abandoned);

    // File managers leave these wherever they look.
    private static bool IsClutter(FileInfo file) => file.Name is ".DS_Store" or "Thumbs.db" or "desktop.ini";

    private StoredFile? Read(string name)
    {
        lock (writes)
        {
            var file = FileOf(name);
            if (!file.Exists)
            {
                return null;
            }

            // Excel keeps a lock on a file that is open.
            using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            return new StoredFile(content, VersionOf(name, file));
        }
    }

    private bool Write(string name, byte[] content, string? expected, string? stamp)
    {
        var draft = Path.Combine(drafts, Path.GetRandomFileName());
        File.WriteAllBytes(draft, content);
        lock (writes)
        {
            var file = FileOf(name);
            if (expected is not null && expected != (file.Exists ? VersionOf(name, file) : Absent))
            {
                File.Delete(draft);
                return false;
            }

            file.Directory?.Create();
            File.Move(draft, file.FullName, overwrite: true);
            writes[name] = (++lastWrite, stamp);
            return true;
        }
    }

    private List<ListedFile> List(string prefix, SearchOption depth)
    {
        lock (writes)
        {
            var folder = new DirectoryInfo(PathOf(prefix));
            var files = folder.Exists ? folder.EnumerateFiles("*", depth) : [];
            return
            [
                .. files
                    .Where(file => !IsClutter(file))
                    .Select(Describe)
                    .OrderBy(file => file.Name, StringComparer.Ordinal),
            ];

            ListedFile Describe(FileInfo file)
            {
                var name = prefix + FolderNames.NameOf(Path.GetRelativePath(folder.FullName, file.FullName));
                return new(
                    name,
                    file.Length,
                    file.LastWriteTimeUtc,
                    VersionOf(name, file),
                    writes.GetValueOrDefault(name).Stamp
                );
            }
        }
    }

    private bool Delete(string name)
    {
        lock (writes)
        {
            var file = FileOf(name);
            if (!file.Exists)
            {
                return false;
            }

            file.Delete();
            writes.Remove(name);
            var folder = file.Directory;
            while (folder?.FullName.Length > root.Length && !folder.EnumerateFileSystemInfos().Any())
            {
                folder.Delete();
                folder = folder.Parent;
            }

            return true;
        }
    }

    private string VersionOf(string name, FileInfo file) =>
        $"{writes.GetValueOrDefault(name).Number} {file.LastWriteTimeUtc.Ticks} {file.Length}";

    private FileInfo FileOf(string name) => new(PathOf(name));

    private string PathOf(string name)
    {
        var inside = root + Path.DirectorySeparatorChar;
        var path = Path.GetFullPath(FolderNames.PathOf(root, name));
        return path.StartsWith(inside, StringComparison.Ordinal)
            ? path
            : throw new ArgumentException("The name leads out of the folder.", nameof(name));
    }

    private sealed class BlockingFiles(FolderContainer container, CancellationToken abandoned) : IRunStore
    {
        private FolderContainer Files =>
            abandoned.IsCancellationRequested ? throw new OperationCanceledException(abandoned) : container;

        public byte[]? Read(string name) => Files.Read(name)?.Content;

        public void Write(string name, byte[] content) => Files.Write(name, content, null, null);

        public bool Create(string name, byte[] content) => Files.Write(name, content, Absent, null);

        public IReadOnlyList<string> List(string prefix) =>
            Files.List(prefix, SearchOption.AllDirectories).ConvertAll(file => file.Name);

        public void Delete(string name) => Files.Delete(name);
    }
}
