using Azure.Storage.Blobs;
using Foothold.Runs.Pipeline;
using Foothold.Service.Scenarios;
using Foothold.Service.Storage;

namespace Foothold.Service.Runs;

/// <summary>Sets the pipeline up on a run's blobs and its snapshot of the scenario.</summary>
internal sealed class StoredRuns(BlobContainerClient runs, StepCache cache, TimeProvider clock, TimeSpan stepLimit)
{
    public RunSteps StepsOf(RunRecord run, CancellationToken abandoned) =>
        new(
            new BlobRunStore(runs, run.Id, run.Token, abandoned),
            () => ScenarioBundle.Read(run.Snapshot, () => LoadSnapshot(run), cache),
            run.Request.Options,
            run.CountsFrom ?? run.Created,
            clock,
            cache,
            $"{run.Key}"
        )
        {
            StepLimit = stepLimit,
        };

    private ScenarioBundle LoadSnapshot(RunRecord run)
    {
        var zip = new BlobRunStore(runs, run.Id, run.Token).Read(run.SnapshotBlob[(run.Id.Length + 1)..]);
        try
        {
            if (zip is not null && ScenarioZip.Read(zip) is var bundle && bundle.Digest == run.Snapshot)
            {
                return bundle;
            }
        }
        catch (InputException)
        {
            // It was a good zip when it was stored, so the fault is not the caller's.
        }

        throw new InvalidDataException("The run's snapshot of its scenario is missing or has been changed.");
    }
}
