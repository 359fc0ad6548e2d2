using Foothold.Service.Diagnostics;
using Foothold.Service.Orchestration;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Runs;

/// <summary>Sees to it from outside that every accepted run starts and ends, whatever happened to its host or orchestration.</summary>
internal sealed class Housekeeper(
    RunLedger ledger, RunStarter starter, RunActivities activities, ServiceSettings settings, TimeProvider clock, ILogger log)
{
    /// <summary>Younger runs are left to the host that is accepting them. No HTTP request lasts this long on Azure.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMinutes(4);

    public async Task TendAsync(IOrchestrations orchestrations)
    {
        foreach (var (key, _) in (await ledger.ActiveAsync()).Where(active => clock.GetUtcNow() - active.Marked > Settling))
        {
            try
            {
                await TendAsync(orchestrations, key);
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

    private async Task TendAsync(IOrchestrations orchestrations, RunKey key)
    {
        // The state is read first: an orchestration that has ended by now has written its record by now.
        var state = await orchestrations.StateAsync(key);
        RunRecord? run;
        try
        {
            run = await ledger.ReadAsync(key);
        }
        catch (InvalidDataException)
        {
            run = null;
        }

        if (run is null || run.HasEnded)
        {
            await ledger.PurgeWorkAsync(key);
            await ledger.UnmarkActiveAsync(key);
        }
        else if (clock.GetUtcNow() > run.Deadline)
        {
            await activities.FinishAsync(new Ending(key, null, RunActivities.Overdue));
            if (state == OrchestrationState.Live)
            {
                await orchestrations.TerminateAsync(key);
            }
        }
        else if (state == OrchestrationState.Missing)
        {
            await starter.LaunchAsync(orchestrations, run);
        }
        else if (state == OrchestrationState.Ended)
        {
            await activities.FinishAsync(new Ending(key, run.StopReason, run.StopReason is null ? "The run's orchestration ended before the run did." : null));
        }
    }
}
