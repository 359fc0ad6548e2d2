using Foothold.Core.Decomposition;
using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;
using Foothold.Service.Schedules;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Orchestration;

/// <summary>The activity that ends a run and clears up after it. It may run twice, and does not throw.</summary>
internal sealed class RunFinisher(
    RunLedger ledger,
    StoredRuns stored,
    LatestRuns latest,
    TimeProvider clock,
    ILogger log
)
{
    public async Task<Outcome> FinishAsync(Ending ending)
    {
        try
        {
            var run = await ledger.ReadAsync(ending.Run);
            if (run is { HasEnded: false })
            {
                await CloseAsync(run, ending);
            }

            await ledger.PurgeWorkAsync(ending.Run);

            // A relaunched run stays listed until the housekeeper has ended its other orchestrations.
            if (run is not { Relaunches: > 0 })
            {
                await ledger.UnmarkActiveAsync(ending.Run);
            }

            return new Outcome();
        }
        catch (Exception error)
        {
            log.RunUntended(error, ending.Run.Id);
            return new Outcome(null, Failure.Describe(error), Failure.IsPassing(error));
        }
    }

    private async Task CloseAsync(RunRecord run, Ending ending)
    {
        var status = ending switch
        {
            { Error: not null } => RunStatus.Failed,
            { StopReason: StopReasons.Cancelled } => RunStatus.Cancelled,
            _ => RunStatus.Completed,
        };
        var now = clock.GetUtcNow();
        var iteration = run.Progress?.Iteration ?? 0;
        RunProgress? salvaged = null;
        if (ending.Error is { } reason)
        {
            log.RunFailed(run.Id, iteration, reason);
            salvaged = await SalvageAsync(run, reason);
        }
        else if (status == RunStatus.Completed)
        {
            // Before the status, so that whoever sees "completed" also finds the pointer.
            await latest.PointAtAsync(run, now);
        }

        await ledger.UpdateAsync(run.Key, r =>
            r with
            {
                Status = status,
                Finished = now,
                Progress = salvaged ?? r.Progress,
                StopReason = ending.StopReason ?? StopReasons.Failed,
                Error = ending.Error,
            }
        );
        log.RunEnded(run.Id, status.ToString(), iteration);
    }

    private async Task<RunProgress?> SalvageAsync(RunRecord run, string reason)
    {
        try
        {
            return await OwnThread.Run(() => stored.StepsOf(run, CancellationToken.None).Salvage(reason));
        }
        catch (Exception error) when (!Failure.IsPassing(error))
        {
            // What broke the run may break this too, and the run must still end.
            log.SalvageFailed(error, run.Id);
            return null;
        }
    }
}
