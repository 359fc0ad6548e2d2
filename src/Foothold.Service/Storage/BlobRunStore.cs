using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using Foothold.Runs.Storage;

namespace Foothold.Service.Storage;

/// <summary>One run's files as blobs under {id}/.</summary>
/// <param name="token">
/// Keeps working state apart from that of an earlier run with the same id, which may still be being purged.
/// </param>
/// <param name="abandoned">
/// Signalled once the run has ended or been deleted. A step still going must then leave nothing behind.
/// </param>
internal sealed class BlobRunStore(
    BlobContainerClient runs,
    string id,
    string token,
    CancellationToken abandoned = default
) : IRunStore
{
    private const string Work = "work/";

    public static string WorkPrefix(string id, string token) => $"{id}/{Work}{token}/";

    public byte[]? Read(string name)
    {
        try
        {
            return Blob(name).DownloadContent(abandoned).Value.Content.ToArray();
        }
        catch (RequestFailedException missing) when (missing.Status == 404)
        {
            return null;
        }
    }

    public void Write(string name, byte[] content) =>
        Blob(name).Upload(new BinaryData(content), Blobs.Upload(name, null), abandoned);

    public bool Create(string name, byte[] content)
    {
        try
        {
            Blob(name).Upload(new BinaryData(content), Blobs.Upload(name, Blobs.Absent), abandoned);
            return true;
        }
        catch (RequestFailedException raced) when (Blobs.LostRace(raced))
        {
            return false;
        }
    }

    public IReadOnlyList<string> List(string prefix)
    {
        var full = BlobName(prefix);
        return
        [
            .. runs.GetBlobs(BlobTraits.None, BlobStates.None, full, abandoned)
                .Select(blob => prefix + blob.Name[full.Length..]),
        ];
    }

    public void Delete(string name) => Blob(name).DeleteIfExists(cancellationToken: abandoned);

    private BlobClient Blob(string name) => runs.GetBlobClient(BlobName(name));

    private string BlobName(string name) =>
        name.StartsWith(Work, StringComparison.Ordinal) ? WorkPrefix(id, token) + name[Work.Length..] : $"{id}/{name}";
}
