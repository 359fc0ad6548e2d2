using Foothold.Runs.Pipeline;
using Foothold.Service.Runs;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Foothold.Service.Orchestration;

/// <summary>The engine behind a Durable Functions client binding.</summary>
internal sealed class ClientOrchestrations(DurableTaskClient client) : IOrchestrations
{
    private static readonly OrchestrationRuntimeStatus[] Ended =
    [
        OrchestrationRuntimeStatus.Completed,
        OrchestrationRuntimeStatus.Failed,
        OrchestrationRuntimeStatus.Terminated,
    ];

    public Task StartAsync(Launch launch) =>
        client.ScheduleNewOrchestrationInstanceAsync(
            RunOrchestrator.Name,
            new Step(launch.Run, Round.First),
            new StartOrchestrationOptions(launch.InstanceId) { Version = RunOrchestrator.Version }.WithDedupeStatuses([
                .. StartOrchestrationOptionsExtensions.ValidDedupeStatuses,
            ])
        );

    public async Task<OrchestrationState> StateAsync(Launch launch) =>
        await client.GetInstanceAsync(launch.InstanceId) switch
        {
            null => OrchestrationState.Missing,
            { RuntimeStatus: OrchestrationRuntimeStatus.Failed } => OrchestrationState.Failed,
            var instance => Ended.Contains(instance.RuntimeStatus) ? OrchestrationState.Ended : OrchestrationState.Live,
        };

    public Task TerminateAsync(Launch launch) => client.TerminateInstanceAsync(launch.InstanceId);

    public async Task<int> PurgeEndedAsync(DateTimeOffset before) =>
        (
            await client.PurgeAllInstancesAsync(new PurgeInstancesFilter(DateTimeOffset.UnixEpoch, before, Ended))
        ).PurgedInstanceCount;
}
