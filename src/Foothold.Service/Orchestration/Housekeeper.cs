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
        var active = await ledger.ActiveAsync();

        // This reads every active run, so it is asked once a tick at most, however many are silent.
        var anyAtWork = new Lazy<Task<bool>>(() => AnyAtWorkAsync(active.Select(run => run.Key)));
        foreach (var (key, _) in active.Where(run => clock.GetUtcNow() - run.Marked > Settling))
        {
            try
            {
                await TendAsync(orchestrations, key, anyAtWork);
            }
            catch (Exception error)
            {
                log.RunUntended(error, key.Id);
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

    private async Task TendAsync(IOrchestrations orchestrations, RunKey key, Lazy<Task<bool>> anyAtWork)
    {
        var launch = (await ReadAsync(key))?.Launch ?? new Launch(key, 0);
        var state = await orchestrations.StateAsync(launch);

        // Read again after the state: an orchestration that has ended by now has written its record by now.
        var run = await ReadAsync(key);
        if (run is null || run.HasEnded)
        {
            await ledger.PurgeWorkAsync(key);
            await ledger.UnmarkActiveAsync(key);
        }
        else if (run.Launch == launch)
        {
            await TendAsync(orchestrations, run, state, anyAtWork);
        }
    }

    private async Task TendAsync(
        IOrchestrations orchestrations,
        RunRecord run,
        OrchestrationState state,
        Lazy<Task<bool>> anyAtWork
    )
    {
        if (clock.GetUtcNow() > run.Deadline)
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
        else if (state == OrchestrationState.Ended)
        {
            await finisher.FinishAsync(
                new Ending(
                    run.Key,
                    run.StopReason,
                    run.StopReason is null ? "The run's orchestration ended before the run did." : null
                )
            );
        }
        else if (IsSilent(run) && !await anyAtWork.Value)
        {
            await RelaunchAsync(orchestrations, run);
        }
    }

    private bool IsSilent(RunRecord run) =>
        clock.GetUtcNow() - new[] { run.Created, run.Heard, run.Relaunched }.Max() > Silence;

    /// <summary>
    /// While other runs hold workers, a silent one may only be waiting its turn, and a relaunch would double its steps.
    /// </summary>
    private async Task<bool> AnyAtWorkAsync(IEnumerable<RunKey> active)
    {
        var runs = await Task.WhenAll(active.Select(ReadAsync));
        return runs.Any(run => clock.GetUtcNow() - run?.Heard < 2 * RunRecord.Heartbeat);
    }

    /// <summary>
    /// The engine can lose a message, or keep hold of an orchestration, and still call it running. The new one has
    /// another id, so that neither touches it. Should the old one wake, both drive the same repeatable steps, to the
    /// same result.
    /// </summary>
    private async Task RelaunchAsync(IOrchestrations orchestrations, RunRecord silent)
    {
        var run = await ledger.UpdateAsync(silent.Key, r =>
            r.Launch == silent.Launch && IsSilent(r)
                ? r with
                {
                    Relaunches = r.Relaunches + 1,
                    Relaunched = clock.GetUtcNow(),
                }
                : null
        );
        if (run is not null && run.Launch != silent.Launch)
        {
            log.RunRelaunched(run.Id, run.Progress?.Iteration ?? 0);
            await orchestrations.TerminateAsync(silent.Launch);
            await orchestrations.StartAsync(run.Launch);
        }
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
