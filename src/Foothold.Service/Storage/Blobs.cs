using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace Foothold.Service.Storage;

/// <summary>Blob calls in which a missing blob or a lost race is an answer, not an exception.</summary>
internal static class Blobs
{
    /// <summary>Stands for "no blob" where a write names the version that it replaces.</summary>
    public static readonly ETag Absent = ETag.All;

    public static async Task<BlobDownloadResult?> ReadAsync(this BlobContainerClient container, string name)
    {
        try
        {
            return await container.GetBlobClient(name).DownloadContentAsync();
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }

    /// <summary>
    /// False if the blob is not at the expected version. That may be our own doing, if an answer was lost and the call
    /// repeated.
    /// </summary>
    public static async Task<bool> WriteAsync(
        this BlobContainerClient container,
        string name,
        byte[] content,
        ETag? expected = null
    )
    {
        try
        {
            await container.GetBlobClient(name).UploadAsync(new BinaryData(content), Upload(name, expected));
            return true;
        }
        catch (RequestFailedException raced) when (expected is not null && LostRace(raced))
        {
            return false;
        }
    }

    public static Task<List<BlobItem>> ListAsync(this BlobContainerClient container, string prefix) =>
        container.GetBlobsAsync(BlobTraits.Metadata, BlobStates.None, prefix, default).AllAsync();

    /// <summary>ToListAsync is ambiguous here: the Durable engine brings a second copy of asynchronous LINQ.</summary>
    public static async Task<List<T>> AllAsync<T>(this IAsyncEnumerable<T> items)
    {
        var all = new List<T>();
        await foreach (var item in items)
        {
            all.Add(item);
        }

        return all;
    }

    public static Task DeleteAllAsync(this BlobContainerClient container, IEnumerable<BlobItem> blobs) =>
        Parallel.ForEachAsync(blobs, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (blob, stop) =>
            await container.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: stop)
        );

    public static BlobUploadOptions Upload(string name, ETag? expected) =>
        new()
        {
            HttpHeaders = new BlobHttpHeaders { ContentType = ContentType(name) },
            Conditions = expected switch
            {
                null => null,
                _ when expected == Absent => new() { IfNoneMatch = ETag.All },
                _ => new() { IfMatch = expected },
            },
        };

    public static bool LostRace(RequestFailedException error) =>
        error.Status == 412
        || error.ErrorCode == BlobErrorCode.BlobAlreadyExists
        || error.ErrorCode == BlobErrorCode.BlobNotFound;

    public static string ContentType(string name) =>
        Path.GetExtension(name) switch
        {
            ".json" => "application/json",
            ".geojson" => "application/geo+json",
            ".gpkg" => "application/geopackage+sqlite3",
            ".tif" => "image/tiff",
            ".csv" => "text/csv; charset=utf-8",
            ".html" => "text/html; charset=utf-8",
            ".zip" => "application/zip",
            _ => "application/octet-stream",
        };
}
