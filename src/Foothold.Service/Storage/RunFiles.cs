using Foothold.Runs.Storage;

namespace Foothold.Service.Storage;

/// <summary>One run's files, under {id}/ in the container of runs.</summary>
/// <param name="token">
/// Keeps working state apart from that of an earlier run with the same id, which may still be being purged.
/// </param>
/// <param name="abandoned">
/// Signalled once the run has ended or been deleted. A step still going must then leave nothing behind.
/// </param>
internal sealed class RunFiles(Container runs, string id, string token, CancellationToken abandoned = default)
    : IRunStore
{
    private const string Work = "work/";

    private readonly IRunStore files = runs.Blocking(abandoned);

    public static string WorkPrefix(string id, string token) => $"{id}/{Work}{token}/";

    public byte[]? Read(string name) => files.Read(FullName(name));

    public void Write(string name, byte[] content) => files.Write(FullName(name), content);

    public bool Create(string name, byte[] content) => files.Create(FullName(name), content);

    public IReadOnlyList<string> List(string prefix)
    {
        var full = FullName(prefix);
        return [.. files.List(full).Select(name => prefix + name[full.Length..])];
    }

    public void Delete(string name) => files.Delete(FullName(name));

    private string FullName(string name) =>
        name.StartsWith(Work, StringComparison.Ordinal) ? WorkPrefix(id, token) + name[Work.Length..] : $"{id}/{name}";
}
