using Foothold.Runs.Pipeline;
using Foothold.Service.Runs;
using Microsoft.DurableTask;
using Microsoft.DurableTask.Client;

namespace Foothold.Service.Orchestration;

/// <summary>The engine behind a Durable Functions client binding.</summary>
internal sealed class ClientOrchestrations(DurableTaskClient client) : IOrchestrations
{
    private static readonly OrchestrationRuntimeStatus[] Ended =
        [OrchestrationRuntimeStatus.Completed, OrchestrationRuntimeStatus.Failed, OrchestrationRuntimeStatus.Terminated];

    public Task StartAsync(RunKey run) => client.ScheduleNewOrchestrationInstanceAsync(
        RunOrchestrator.Name,
        new Step(run, Round.First),
        new StartOrchestrationOptions(run.InstanceId) { Version = RunOrchestrator.Version }
            .WithDedupeStatuses([.. StartOrchestrationOptionsExtensions.ValidDedupeStatuses]));

    public async Task<OrchestrationState> StateAsync(RunKey run) => await client.GetInstanceAsync(run.InstanceId) switch
    {
        null => OrchestrationState.Missing,
        var instance => Ended.Contains(instance.RuntimeStatus) ? OrchestrationState.Ended : OrchestrationState.Live,
    };

    public Task TerminateAsync(RunKey run) => client.TerminateInstanceAsync(run.InstanceId);

    public async Task<int> PurgeEndedAsync(DateTimeOffset before) =>
        (await client.PurgeAllInstancesAsync(new PurgeInstancesFilter(DateTimeOffset.UnixEpoch, before, Ended))).PurgedInstanceCount;
}
