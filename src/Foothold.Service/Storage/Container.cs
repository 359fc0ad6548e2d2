using Foothold.Runs.Storage;

namespace Foothold.Service.Storage;

/// <param name="Version">Changes with every write.</param>
internal sealed record StoredFile(byte[] Content, string Version);

/// <param name="Stamp">What its writer marked it with, if that is still known.</param>
internal sealed record ListedFile(string Name, long Bytes, DateTimeOffset? Modified, string Version, string? Stamp);

/// <summary>
/// Named files, in blob storage or in a folder. A reader sees each whole or not at all, and a missing file or a lost
/// race is an answer, not an exception. A prefix is empty or ends in a slash.
/// </summary>
internal abstract class Container
{
    /// <summary>Stands for "no file" where a write names the version that it replaces.</summary>
    public const string Absent = "*";

    /// <summary>Makes the container if it is new, and so finds out whether storage answers.</summary>
    public abstract Task EnsureAsync();

    /// <summary>Throws if storage does not answer.</summary>
    public abstract Task CheckAsync();

    public abstract Task<StoredFile?> ReadAsync(string name);

    /// <summary>
    /// False if the file is not at the expected version. That may be our own doing, if an answer was lost and the call
    /// repeated.
    /// </summary>
    public abstract Task<bool> WriteAsync(string name, byte[] content, string? expected = null, string? stamp = null);

    /// <summary>In rising order of name.</summary>
    public abstract Task<List<ListedFile>> ListAsync(string prefix);

    /// <summary>The names under a prefix that have no further slash, without the prefix.</summary>
    public abstract Task<List<string>> ChildrenAsync(string prefix);

    /// <summary>Some of the names under a prefix. The marker for the next page is null on the last.</summary>
    public abstract Task<(List<string> Names, string? Next)> PageAsync(string prefix, int size, string? marker);

    /// <summary>False if there was no such file.</summary>
    public abstract Task<bool> DeleteAsync(string name);

    /// <summary>The same files through calls that block, for the steps of a run.</summary>
    /// <param name="abandoned">Once it is signalled, every call throws.</param>
    public abstract IRunStore Blocking(CancellationToken abandoned);

    public Task DeleteAllAsync(IEnumerable<ListedFile> files) =>
        Parallel.ForEachAsync(files, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (file, _) =>
            await DeleteAsync(file.Name)
        );
}
