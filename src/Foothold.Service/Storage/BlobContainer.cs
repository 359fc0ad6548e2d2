using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Foothold.Runs.Storage;

namespace Foothold.Service.Storage;

/// <summary>A container of a storage account.</summary>
internal sealed class BlobContainer(BlobContainerClient client) : Container
{
    // The key of the stamp in a blob's metadata.
    private const string Stamp = "upload";

    public override Task EnsureAsync() => client.CreateIfNotExistsAsync();

    public override Task CheckAsync() => client.GetPropertiesAsync();

    public override async Task<StoredFile?> ReadAsync(string name)
    {
        try
        {
            BlobDownloadResult blob = await client.GetBlobClient(name).DownloadContentAsync();
            return new StoredFile(blob.Content.ToArray(), VersionOf(blob.Details.ETag));
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }

    public override async Task<bool> WriteAsync(
        string name,
        byte[] content,
        string? expected = null,
        string? stamp = null
    )
    {
        try
        {
            await client.GetBlobClient(name).UploadAsync(new BinaryData(content), Upload(name, expected, stamp));
            return true;
        }
        catch (RequestFailedException raced) when (expected is not null && LostRace(raced))
        {
            return false;
        }
    }

    public override async Task<List<ListedFile>> ListAsync(string prefix)
    {
        List<ListedFile> files = [];
        await foreach (var blob in client.GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, prefix, default))
        {
            var facts = blob.Properties;
            var stamp = blob.Metadata?.TryGetValue(Stamp, out var marked) == true ? marked : null;
            files.Add(new(blob.Name, facts.ContentLength ?? 0, facts.LastModified, VersionOf(facts.ETag), stamp));
        }

        return files;
    }

    public override async Task<List<string>> ChildrenAsync(string prefix)
    {
        List<string> names = [];
        await foreach (
            var item in client.GetBlobsByHierarchyAsync(BlobTraits.None, BlobStates.None, "/", prefix, default)
        )
        {
            if (item.IsBlob)
            {
                names.Add(item.Blob.Name[prefix.Length..]);
            }
        }

        return names;
    }

    public override async Task<(List<string> Names, string? Next)> PageAsync(string prefix, int size, string? marker)
    {
        var blobs = client.GetBlobsAsync(BlobTraits.None, BlobStates.None, prefix, default);
        await using var pages = blobs.AsPages(marker, size).GetAsyncEnumerator();
        await pages.MoveNextAsync();
        var next = pages.Current.ContinuationToken;
        return ([.. pages.Current.Values.Select(blob => blob.Name)], string.IsNullOrEmpty(next) ? null : next);
    }

    public override async Task<bool> DeleteAsync(string name) => await client.DeleteBlobIfExistsAsync(name);

    public override IRunStore Blocking(CancellationToken abandoned) => new BlockingBlobs(client, abandoned);

    // Listings and downloads differ in whether they quote it.
    private static string VersionOf(ETag? tag) => $"\"{tag?.ToString("G").Trim('"')}\"";

    private static BlobUploadOptions Upload(string name, string? expected, string? stamp = null) =>
        new()
        {
            HttpHeaders = new BlobHttpHeaders { ContentType = ContentTypes.Of(name) },
            Metadata = stamp is null ? null : new Dictionary<string, string> { [Stamp] = stamp },
            Conditions = expected switch
            {
                null => null,
                Absent => new() { IfNoneMatch = ETag.All },
                _ => new() { IfMatch = new ETag(expected) },
            },
        };

    private static bool LostRace(RequestFailedException error) =>
        error.Status == 412
        || error.ErrorCode == BlobErrorCode.BlobAlreadyExists
        || error.ErrorCode == BlobErrorCode.BlobNotFound;

    private sealed class BlockingBlobs(BlobContainerClient client, CancellationToken abandoned) : IRunStore
    {
        public byte[]? Read(string name)
        {
            try
            {
                return client.GetBlobClient(name).DownloadContent(abandoned).Value.Content.ToArray();
            }
            catch (RequestFailedException missing) when (missing.Status == 404)
            {
                return null;
            }
        }

        public void Write(string name, byte[] content) =>
            client.GetBlobClient(name).Upload(new BinaryData(content), Upload(name, null), abandoned);

        public bool Create(string name, byte[] content)
        {
            try
            {
                client.GetBlobClient(name).Upload(new BinaryData(content), Upload(name, Absent), abandoned);
                return true;
            }
            catch (RequestFailedException raced) when (LostRace(raced))
            {
                return false;
            }
        }

        public IReadOnlyList<string> List(string prefix) =>
            [.. client.GetBlobs(BlobTraits.None, BlobStates.None, prefix, abandoned).Select(blob => blob.Name)];

        public void Delete(string name) => client.GetBlobClient(name).DeleteIfExists(cancellationToken: abandoned);
    }
}
