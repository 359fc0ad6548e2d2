using Azure.Storage.Blobs;

namespace Foothold.Service.Storage;

/// <summary>The service's containers. All are private.</summary>
internal sealed class Containers(Func<string, Container> named)
{
    private volatile bool made;

    public Containers(BlobServiceClient account)
        : this(name => new BlobContainer(account.GetBlobContainerClient(name))) { }

    /// <summary>{name}/scenario.json and its tables.</summary>
    public Container Scenarios { get; } = named("scenarios");

    /// <summary>
    /// {id}/ holds a run's record, snapshot, outputs and working state; latest/ holds the schedules' pointers.
    /// </summary>
    public Container Runs { get; } = named("runs");

    /// <summary>{name}.json for each schedule.</summary>
    public Container Schedules { get; } = named("schedules");

    /// <summary>Empty blobs whose names list the runs: all of them by age, and the active ones.</summary>
    public Container Index { get; } = named("run-index");

    /// <summary>Done on first use, since the Functions host allows little time for start-up.</summary>
    public async Task EnsureAsync()
    {
        if (!made)
        {
            await Task.WhenAll(
                new[] { Scenarios, Runs, Schedules, Index }.Select(container => container.EnsureAsync())
            );
            made = true;
        }
    }
}
