using System.Collections.Concurrent;

namespace Foothold.Runs.Storage;

/// <summary>For a run that leaves no files.</summary>
internal sealed class MemoryStore : IRunStore
{
    private readonly ConcurrentDictionary<string, byte[]> files = new(StringComparer.Ordinal);

    public byte[]? Read(string name) => files.GetValueOrDefault(name);

    public void Write(string name, byte[] content) => files[name] = content;

    public bool Create(string name, byte[] content) => files.TryAdd(name, content);

    public IReadOnlyList<string> List(string prefix) =>
        [.. files.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal))];

    public void Delete(string name) => files.TryRemove(name, out _);
}
