using Foothold.Runs.Pipeline;
using Foothold.Service.Storage;

namespace Foothold.Service.Scenarios;

/// <summary>The stored scenarios: {name}/scenario.json and its tables, whether we or the user put them there.</summary>
internal sealed class ScenarioLibrary(Container container, StepCache cache, long bytes)
{
    /// <summary>
    /// A scenario in hand can take several times the unzipped limit, so a process handles few at once.
    /// </summary>
    private static readonly SemaphoreSlim InHand = new(2);

    public Task<RunSize> StoreAsync(string name, byte[] zip) =>
        InTurnAsync(async () =>
        {
            var bundle = await OwnThread.Run(() => ScenarioZip.Read(zip));
            var size = await CheckAsync(bundle, new RunOptions());
            await ReplaceAsync(name, bundle);
            return size;
        });

    /// <summary>Takes the scenario as it is at one moment, and checks the options against it.</summary>
    public Task<Snapshot> TakeAsync(string name, RunOptions options) =>
        InTurnAsync(async () =>
        {
            var bundle = await LoadWholeAsync(name);
            return new Snapshot(bundle.Digest, await CheckAsync(bundle, options), await OwnThread.Run(bundle.ToZip));
        });

    /// <summary>Its files as they are, even if they make no scenario.</summary>
    public Task<byte[]> ZipAsync(string name) =>
        InTurnAsync(async () => await OwnThread.Run((await LoadWholeAsync(name)).ToZip));

    /// <summary>Stores nothing.</summary>
    public Task<DraftReview> ReviewAsync(byte[] zip, ReviewParts parts) =>
        InTurnAsync(() =>
            OwnThread.Run(() =>
            {
                using var stop = new CancellationTokenSource(Limits.Request);
                var files = ScenarioZip.ReadAny(zip);
                ScenarioZip.CheckSize(files.Files.Count, ScenarioZip.Unpacked(files));
                return DraftReview.Of(new ScenarioDraft(files), parts, bytes, stop.Token);
            })
        );

    /// <summary>Empty if there is no such scenario.</summary>
    public async Task<IReadOnlyList<ScenarioFile>> FilesAsync(string name)
    {
        var files = (await ListAsync(name)).Select(b => new ScenarioFile(PathOf(b), b.Bytes, b.Modified)).ToList();
        return files.Any(file => file.Path == ScenarioBundle.Root) ? files : [];
    }

    public async Task<IEnumerable<(string Name, DateTimeOffset? Modified)>> AllAsync() =>
        (await container.ListAsync(""))
            .GroupBy(blob => blob.Name.Split('/')[0])
            .Where(blobs =>
                Names.IsPlain(blobs.Key) && blobs.Any(blob => blob.Name == $"{blobs.Key}/{ScenarioBundle.Root}")
            )
            .Select(blobs => (blobs.Key, blobs.Max(blob => blob.Modified)));

    public async Task<bool> DeleteAsync(string name)
    {
        var blobs = await container.ListAsync($"{name}/");
        await container.DeleteAsync($"{name}/{ScenarioBundle.Root}");
        await container.DeleteAllAsync(blobs);
        return blobs.Count > 0;
    }

    private static async Task<T> InTurnAsync<T>(Func<Task<T>> work)
    {
        await InHand.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            InHand.Release();
        }
    }

    private static string PathOf(ListedFile blob) => blob.Name[(blob.Name.IndexOf('/') + 1)..];

    private async Task<List<ListedFile>> ListAsync(string name) =>
        (await container.ListAsync($"{name}/")).FindAll(blob => !blob.Name.EndsWith('/'));

    // Files cannot be replaced together, so each carries the digest of its upload, and a mixture can be seen.
    private async Task ReplaceAsync(string name, ScenarioBundle bundle)
    {
        // The root comes last, so that a new scenario is not seen before its tables.
        foreach (var (path, content) in bundle.Files.OrderBy(file => file.Key == ScenarioBundle.Root))
        {
            await container.WriteAsync($"{name}/{path}", content, stamp: bundle.Digest);
        }

        var stored = (await container.ListAsync($"{name}/")).ToLookup(blob => bundle.Files.ContainsKey(PathOf(blob)));
        if (stored[true].Count(blob => blob.Stamp == bundle.Digest) != bundle.Files.Count)
        {
            throw RefusalException.Conflict(
                $"Somebody else stored the scenario '{name}' at the same moment. Upload it again."
            );
        }

        await container.DeleteAllAsync(stored[false]);
    }

    private async Task<ScenarioBundle> LoadWholeAsync(string name)
    {
        for (var attempt = 0; attempt < 10; attempt++)
        {
            if (await LoadAsync(name) is { } bundle)
            {
                return bundle;
            }

            await Task.Delay(300);
        }

        throw RefusalException.Conflict(
            $"The scenario '{name}' is being replaced, or its last upload was cut short. Try again, or upload it again."
        );
    }

    /// <summary>Null if the scenario is changing.</summary>
    private async Task<ScenarioBundle?> LoadAsync(string name)
    {
        var blobs = await ListAsync(name);
        if (!blobs.Exists(blob => PathOf(blob) == ScenarioBundle.Root))
        {
            throw new InputException(
                "scenario",
                null,
                $"There is no scenario named '{name}'.",
                $"Store it first, with PUT /api/scenarios/{name}."
            );
        }

        ScenarioZip.CheckSize(blobs.Count, blobs.Sum(blob => blob.Bytes));
        if (blobs.Select(blob => blob.Stamp).OfType<string>().Distinct().Count() > 1)
        {
            return null;
        }

        var files = new Dictionary<string, byte[]>();
        foreach (var blob in blobs)
        {
            var path = ScenarioBundle.Inside(PathOf(blob));
            var read = await container.ReadAsync(blob.Name);
            if (read?.Version != blob.Version)
            {
                return null;
            }

            files[path] = read.Content;
        }

        return new ScenarioBundle(files);
    }

    private Task<RunSize> CheckAsync(ScenarioBundle bundle, RunOptions options) =>
        OwnThread.Run(() =>
        {
            ScenarioZip.CheckSize(bundle.Files.Count, ScenarioZip.Unpacked(bundle));
            var size = ScenarioBundle.Read(bundle.Digest, () => bundle, cache).Check(options);
            Limits.Check(size, bytes);
            return size;
        });
}

/// <summary>A scenario as it was at one moment, and the size of the run that was asked of it.</summary>
internal sealed record Snapshot(string Digest, RunSize Size, byte[] Zip);

internal sealed record ScenarioFile(string Path, long Bytes, DateTimeOffset? Modified);
