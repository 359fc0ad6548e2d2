using Foothold.Runs.Pipeline;
using Foothold.Service.Storage;

namespace Foothold.Service.Runs;

/// <summary>Which runs there are, and where each stands.</summary>
internal sealed class RunLedger(Containers containers)
{
    private const string RecordName = "run.json";
    private const string Active = "active/";
    private const string ByAge = "by-age/";

    public Task<RunRecord?> ReadAsync(string id) => containers.Runs.ReadAsync<RunRecord>(RecordOf(id));

    /// <summary>Null if the run was deleted, even if its id is in use again.</summary>
    public async Task<RunRecord?> ReadAsync(RunKey key) =>
        await ReadAsync(key.Id) is { } run && run.Key == key ? run : null;

    /// <summary>Stores the run unless its id is taken, and returns whichever run has the id.</summary>
    /// <param name="earlier">The result that the run goes on from, if any.</param>
    public async Task<RunRecord> ClaimAsync(RunRecord run, byte[] snapshot, RunResult? earlier = null)
    {
        if (earlier is not null)
        {
            await Task.Run(() => EarlierResult.Keep(new RunFiles(containers.Runs, run.Id, run.Token), earlier));
        }

        await containers.Runs.WriteAsync(run.SnapshotBlob, snapshot, Container.Absent);
        var holder = (
            await containers.Runs.UpdateAsync<RunRecord>(RecordOf(run.Id), held => held is null ? run : null)
        )!;
        if (holder.Snapshot != run.Snapshot)
        {
            await containers.Runs.DeleteAsync(run.SnapshotBlob);
        }

        return holder;
    }

    /// <summary>Changes a run that has not ended. Returns it as it then stands, or null if it was deleted.</summary>
    public async Task<RunRecord?> UpdateAsync(RunKey key, Func<RunRecord, RunRecord?> change)
    {
        var after = await containers.Runs.UpdateAsync<RunRecord>(RecordOf(key.Id), run =>
            run?.Key == key && !run.HasEnded ? change(run) : null
        );
        return after?.Key == key ? after : null;
    }

    public Task MarkActiveAsync(RunKey key) => containers.Index.WriteAsync($"{Active}{key.Id}/{key.Token}", []);

    public Task UnmarkActiveAsync(RunKey key) => containers.Index.DeleteAsync($"{Active}{key.Id}/{key.Token}");

    /// <summary>Every run that has not ended, and perhaps a few that have, or that were never claimed.</summary>
    public async Task<List<(RunKey Key, DateTimeOffset Marked)>> ActiveAsync() =>
        [.. (await containers.Index.ListAsync(Active)).Select(blob => (KeyOf(blob.Name), blob.Modified ?? default))];

    public Task ListByAgeAsync(RunRecord run) => containers.Index.WriteAsync(AgeEntry(run), []);

    /// <summary>Newest first. The marker for the next page is null on the last.</summary>
    public async Task<(IEnumerable<RunKey> Runs, string? Next)> PageAsync(int size, string? marker)
    {
        var (names, next) = await containers.Index.PageAsync(ByAge, size, marker);
        return (names.Select(KeyOf), next);
    }

    public async Task<List<string>> OutputsAsync(string id) =>
        (await containers.Runs.ChildrenAsync($"{id}/")).FindAll(name => name != RecordName);

    public async Task<byte[]?> OutputAsync(string id, string name) =>
        name != RecordName && await containers.Runs.ReadAsync($"{id}/{name}") is { } blob ? blob.Content : null;

    public async Task PurgeWorkAsync(RunKey key) =>
        await containers.Runs.DeleteAllAsync(await containers.Runs.ListAsync(RunFiles.WorkPrefix(key.Id, key.Token)));

    /// <summary>
    /// The record goes last: until then the id stays taken, and a deletion that was cut short can be repeated.
    /// </summary>
    /// <param name="run">Null if the record is damaged.</param>
    public async Task DeleteAsync(string id, RunRecord? run)
    {
        await containers.Runs.DeleteAllAsync(
            (await containers.Runs.ListAsync($"{id}/")).Where(blob => blob.Name != RecordOf(id))
        );
        if (run is null)
        {
            await containers.Index.DeleteAllAsync(
                (await containers.Index.ListAsync("")).Where(blob => KeyOf(blob.Name).Id == id)
            );
        }
        else
        {
            await containers.Index.DeleteAsync(AgeEntry(run));
            await UnmarkActiveAsync(run.Key);
        }

        await containers.Runs.DeleteAsync(RecordOf(id));
    }

    private static string RecordOf(string id) => $"{id}/{RecordName}";

    /// <summary>Blobs list in rising order of name, so the time counts down.</summary>
    private static string AgeEntry(RunRecord run) =>
        $"{ByAge}{DateTimeOffset.MaxValue.UtcTicks - run.Created.UtcTicks:D19}/{run.Id}/{run.Token}";

    private static RunKey KeyOf(string entry)
    {
        var parts = entry.Split('/');
        return new RunKey(parts[^2], parts[^1]);
    }
}
