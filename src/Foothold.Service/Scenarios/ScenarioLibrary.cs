using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Foothold.Runs.Pipeline;
using Foothold.Service.Storage;

namespace Foothold.Service.Scenarios;

/// <summary>The stored scenarios: {name}/scenario.json and its tables, whether we or the user put them there.</summary>
internal sealed class ScenarioLibrary(BlobContainerClient container, StepCache cache)
{
    /// <summary>
    /// Blobs cannot be replaced together, so each carries the digest of its upload, and a mixture can be seen.
    /// </summary>
    private const string Stamp = "upload";

    /// <summary>
    /// A scenario in hand can take several times the unzipped limit, so a process handles few at once.
    /// </summary>
    private static readonly SemaphoreSlim InHand = new(2);

    public async Task<RunSize> StoreAsync(string name, byte[] zip)
    {
        await InHand.WaitAsync();
        try
        {
            var bundle = await OwnThread.Run(() => ScenarioZip.Read(zip));
            var size = await CheckAsync(bundle, new RunOptions());

            // The root comes last, so that a new scenario is not seen before its tables.
            foreach (var (path, content) in bundle.Files.OrderBy(file => file.Key == ScenarioBundle.Root))
            {
                var upload = Blobs.Upload(path, null);
                upload.Metadata = new Dictionary<string, string> { [Stamp] = bundle.Digest };
                await container.GetBlobClient($"{name}/{path}").UploadAsync(new BinaryData(content), upload);
            }

            var stored = (await container.ListAsync($"{name}/")).ToLookup(blob =>
                bundle.Files.ContainsKey(PathOf(blob))
            );
            if (stored[true].Count(blob => StampOf(blob) == bundle.Digest) != bundle.Files.Count)
            {
                throw RefusalException.Conflict(
                    $"Somebody else stored the scenario '{name}' at the same moment. Upload it again."
                );
            }

            await container.DeleteAllAsync(stored[false]);
            return size;
        }
        finally
        {
            InHand.Release();
        }
    }

    /// <summary>Takes the scenario as it is at one moment, and checks the options against it.</summary>
    public async Task<Snapshot> TakeAsync(string name, RunOptions options)
    {
        await InHand.WaitAsync();
        try
        {
            for (var attempt = 0; attempt < 10; attempt++)
            {
                if (await LoadAsync(name) is { } bundle)
                {
                    return new Snapshot(
                        bundle.Digest,
                        await CheckAsync(bundle, options),
                        await OwnThread.Run(bundle.ToZip)
                    );
                }

                await Task.Delay(300);
            }

            throw RefusalException.Conflict(
                $"The scenario '{name}' is being replaced, or its last upload was cut short. Try again, or upload it again."
            );
        }
        finally
        {
            InHand.Release();
        }
    }

    /// <summary>Empty if there is no such scenario.</summary>
    public async Task<IReadOnlyList<ScenarioFile>> FilesAsync(string name)
    {
        var files = (await ListAsync(name))
            .Select(b => new ScenarioFile(PathOf(b), b.Properties.ContentLength ?? 0, b.Properties.LastModified))
            .ToList();
        return files.Any(file => file.Path == ScenarioBundle.Root) ? files : [];
    }

    public async Task<IEnumerable<(string Name, DateTimeOffset? Modified)>> AllAsync() =>
        (await container.ListAsync(""))
            .GroupBy(blob => blob.Name.Split('/')[0])
            .Where(blobs =>
                Names.IsPlain(blobs.Key) && blobs.Any(blob => blob.Name == $"{blobs.Key}/{ScenarioBundle.Root}")
            )
            .Select(blobs => (blobs.Key, blobs.Max(blob => blob.Properties.LastModified)));

    public async Task<bool> DeleteAsync(string name)
    {
        var blobs = await container.ListAsync($"{name}/");
        await container.DeleteBlobIfExistsAsync($"{name}/{ScenarioBundle.Root}");
        await container.DeleteAllAsync(blobs);
        return blobs.Count > 0;
    }

    private static string PathOf(BlobItem blob) => blob.Name[(blob.Name.IndexOf('/') + 1)..];

    private static string? StampOf(BlobItem blob) =>
        blob.Metadata is { } metadata && metadata.TryGetValue(Stamp, out var stamp) ? stamp : null;

    private async Task<List<BlobItem>> ListAsync(string name) =>
        (await container.ListAsync($"{name}/")).FindAll(blob => !blob.Name.EndsWith('/'));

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

        ScenarioZip.CheckSize(blobs.Count, blobs.Sum(blob => blob.Properties.ContentLength ?? 0));
        if (blobs.Select(StampOf).OfType<string>().Distinct().Count() > 1)
        {
            return null;
        }

        var files = new Dictionary<string, byte[]>();
        foreach (var blob in blobs)
        {
            var path = ScenarioBundle.Inside(PathOf(blob));
            var read = await container.ReadAsync(blob.Name);
            if (
                read is null
                || read.Details.ETag.ToString("G").Trim('"') != blob.Properties.ETag?.ToString("G").Trim('"')
            )
            {
                return null;
            }

            files[path] = read.Content.ToArray();
        }

        return new ScenarioBundle(files);
    }

    private Task<RunSize> CheckAsync(ScenarioBundle bundle, RunOptions options) =>
        OwnThread.Run(() =>
        {
            ScenarioZip.CheckSize(bundle.Files.Count, ScenarioZip.Unpacked(bundle));
            var size = ScenarioBundle.Read(bundle.Digest, () => bundle, cache).Check(options);
            Limits.Check(size);
            return size;
        });
}

/// <summary>A scenario as it was at one moment, and the size of the run that was asked of it.</summary>
internal sealed record Snapshot(string Digest, RunSize Size, byte[] Zip);

internal sealed record ScenarioFile(string Path, long Bytes, DateTimeOffset? Modified);
