using Foothold.Service;
using Foothold.Service.Orchestration;
using Microsoft.Azure.Functions.Worker;
using Microsoft.DurableTask.Client;

namespace Foothold.Functions;

/// <summary>A late or failed tick needs no care: the next one finds whatever is still due.</summary>
internal sealed class TimerTriggers(PlanningService service)
{
    [Function("Tick")]
    public Task TickAsync(
        [TimerTrigger("%FOOTHOLD_TICK%")] TimerInfo timer,
        [DurableClient] DurableTaskClient client
    ) => service.TickAsync(new ClientOrchestrations(client));

    [Function("Purge")]
    public Task PurgeAsync([TimerTrigger("0 30 2 * * *")] TimerInfo timer, [DurableClient] DurableTaskClient client) =>
        service.PurgeHistoryAsync(new ClientOrchestrations(client));
}
