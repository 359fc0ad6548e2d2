using Azure.Storage.Blobs;

namespace Foothold.Service.Storage;

/// <summary>The service's blob containers. All are private.</summary>
internal sealed class Containers(BlobServiceClient account)
{
    private volatile bool made;

    /// <summary>{name}/scenario.json and its tables.</summary>
    public BlobContainerClient Scenarios { get; } = account.GetBlobContainerClient("scenarios");

    /// <summary>
    /// {id}/ holds a run's record, snapshot, outputs and working state; latest/ holds the schedules' pointers.
    /// </summary>
    public BlobContainerClient Runs { get; } = account.GetBlobContainerClient("runs");

    /// <summary>{name}.json for each schedule.</summary>
    public BlobContainerClient Schedules { get; } = account.GetBlobContainerClient("schedules");

    /// <summary>Empty blobs whose names list the runs: all of them by age, and the active ones.</summary>
    public BlobContainerClient Index { get; } = account.GetBlobContainerClient("run-index");

    /// <summary>Done on first use, since the Functions host allows little time for start-up.</summary>
    public async Task EnsureAsync()
    {
        if (!made)
        {
            await Task.WhenAll(new[] { Scenarios, Runs, Schedules, Index }.Select(c => c.CreateIfNotExistsAsync()));
            made = true;
        }
    }
}
