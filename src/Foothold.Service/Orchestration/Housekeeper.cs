using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Orchestration;

/// <summary>
/// Sees to it from outside that every accepted run starts and ends, whatever happened to its host or orchestration.
/// </summary>
internal sealed class Housekeeper(
    RunLedger ledger,
    RunStarter starter,
    RunFinisher finisher,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger log
)
{
    /// <summary>How many times a run gets a new orchestration because the engine gave its last one up.</summary>
    public const int MostFailures = 5;

    /// <summary>
    /// Younger runs are left to the host that is accepting them. No HTTP request lasts this long on Azure.
    /// </summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(4);

    /// <summary>
    /// Longer than a healthy run pauses: a minute for a dead worker's steps to return, or for a step's retries.
    /// </summary>
    private static readonly TimeSpan Silence = TimeSpan.FromMinutes(4);

    public async Task TendAsync(IOrchestrations orchestrations)
    {
        foreach (var (key, marked) in await ledger.ActiveAsync())
        {
            try
            {
                await TendAsync(orchestrations, key, isSettled: clock.GetUtcNow() - marked > Settling);
            }
            catch (Exception error)
            {
                log.RunUntended(error, key.Id);
            }
        }
    }

    /// <summary>
    /// For the only host of its storage, as it opens: starts again every run that its closing cut short.
    /// </summary>
    public async Task ResumeAsync(IOrchestrations orchestrations)
    {
        foreach (var (key, _) in await ledger.ActiveAsync())
        {
            if (await ReadAsync(key) is { HasEnded: false } run)
            {
                await ledger.UpdateAsync(key, stored => stored.Reopened(clock.GetUtcNow()));
                await starter.LaunchAsync(orchestrations, run);
            }
        }
    }

    public async Task PurgeHistoryAsync(IOrchestrations orchestrations)
    {
        var count = await orchestrations.PurgeEndedAsync(clock.GetUtcNow() - TimeSpan.FromDays(settings.HistoryDays));
        if (count > 0)
        {
            log.HistoryPurged(count);
        }
    }

    private async Task TendAsync(IOrchestrations orchestrations, RunKey key, bool isSettled)
    {
        var launch = (await ReadAsync(key))?.Launch ?? new Launch(key, 0);
        var state = await orchestrations.StateAsync(launch);

        // Read again after the state: an orchestration that has ended by now has written its record by now.
        var run = await ReadAsync(key);
        if (run?.HasEnded ?? isSettled)
        {
            await ClearUpAsync(orchestrations, key, run);
        }
        else if (run?.Launch == launch && (isSettled || state == OrchestrationState.Failed))
        {
            await TendAsync(orchestrations, run, state);
        }
    }

    private async Task TendAsync(IOrchestrations orchestrations, RunRecord run, OrchestrationState state)
    {
        if (state == OrchestrationState.Failed && run.StopReason is null && run.Failures < MostFailures)
        {
            await ReplaceAsync(orchestrations, run);
        }
        else if (clock.GetUtcNow() > run.Deadline)
        {
            await finisher.FinishAsync(new Ending(run.Key, null, RunActivities.Overdue));
            if (state == OrchestrationState.Live)
            {
                await orchestrations.TerminateAsync(run.Launch);
            }
        }
        else if (state == OrchestrationState.Missing)
        {
            await starter.LaunchAsync(orchestrations, run);
        }
        else if (state != OrchestrationState.Live)
        {
            var error =
                state == OrchestrationState.Failed
                    ? $"The run's orchestration failed {run.Failures + 1} times."
                    : "The run's orchestration ended before the run did.";
            await finisher.FinishAsync(new Ending(run.Key, run.StopReason, run.StopReason is null ? error : run.Error));
        }
        else if (IsSilent(run))
        {
            await AddLaunchAsync(orchestrations, run);
        }
    }

    private async Task ClearUpAsync(IOrchestrations orchestrations, RunKey key, RunRecord? run)
    {
        for (var number = 0; number <= run?.Relaunches; number++)
        {
            var launch = new Launch(key, number);
            if (launch != run.Launch && await orchestrations.StateAsync(launch) == OrchestrationState.Live)
            {
                await orchestrations.TerminateAsync(launch);
            }
        }

        await ledger.PurgeWorkAsync(key);
        await ledger.UnmarkActiveAsync(key);
    }

    /// <summary>The wait doubles with each launch that brings no sign of life, as behind a long queue.</summary>
    private bool IsSilent(RunRecord run)
    {
        var lastSign = run.Heard ?? run.Created;
        var lastTry = run.Relaunched > lastSign ? run.Relaunched.Value : lastSign;
        var waited = clock.GetUtcNow() - lastTry;
        return waited > Silence && waited > lastTry - lastSign;
    }

    /// <summary>
    /// A host that is shutting down can fail a healthy orchestration for good. All of the run is in its blobs.
    /// </summary>
    private async Task ReplaceAsync(IOrchestrations orchestrations, RunRecord failed)
    {
        var run = await ledger.UpdateAsync(failed.Key, Replace);
        if (run is not null && run.Launch != failed.Launch)
        {
            log.OrchestrationFailed(run.Id, run.Failures);
            await orchestrations.StartAsync(run.Launch);
        }

        // The new launch drives at once, as steps of the failed one may still be in the queue.
        RunRecord? Replace(RunRecord stored)
        {
            var now = clock.GetUtcNow();
            var next = stored.Relaunches + 1;
            return stored.Launch == failed.Launch
                ? stored.DrivenBy(next, now) with
                {
                    Relaunches = next,
                    Relaunched = now,
                    Failures = stored.Failures + 1,
                }
                : null;
        }
    }

    /// <summary>
    /// The engine can lose a message, or keep hold of an orchestration, and still call it running. From outside that
    /// looks like waiting in the queue, so the old launch is left alone: see <see cref="RunRecord.Driver"/>.
    /// </summary>
    private async Task AddLaunchAsync(IOrchestrations orchestrations, RunRecord silent)
    {
        var run = await ledger.UpdateAsync(silent.Key, AddLaunch);
        if (run is not null && run.Relaunches != silent.Relaunches)
        {
            log.RunSilent(run.Id);
            await orchestrations.StartAsync(run.Launch);
        }

        RunRecord? AddLaunch(RunRecord stored) =>
            stored.Relaunches == silent.Relaunches && IsSilent(stored)
                ? stored with
                {
                    Relaunches = stored.Relaunches + 1,
                    Relaunched = clock.GetUtcNow(),
                    Driver = null,
                }
                : null;
    }

    /// <summary>Null if the run is deleted or its record is damaged.</summary>
    private async Task<RunRecord?> ReadAsync(RunKey key)
    {
        try
        {
            return await ledger.ReadAsync(key);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
