using DurableTask.AzureStorage;
using DurableTask.Core;
using DurableTask.Core.History;
using Foothold.Runs.Pipeline;
using Foothold.Service.Orchestration;
using Foothold.Service.Runs;
using Foothold.Service.Storage;
using Microsoft.DurableTask.Converters;
using Microsoft.DurableTask.Worker.Shims;
using Microsoft.Extensions.Logging;
using OrchestrationState = Foothold.Service.Runs.OrchestrationState;

namespace Foothold.Service.SelfHosting;

/// <summary>
/// The Durable Task engine on Azure Storage, inside this process: the engine that the Functions host runs, without the
/// host.
/// </summary>
internal sealed class DurableEngine : IEngine
{
    /// <summary>Differs from the hub in host.json, whose partitions are laid out differently.</summary>
    public const string Hub = "FootholdServe";

    private static readonly OrchestrationStatus[] Ended =
    [
        OrchestrationStatus.Completed,
        OrchestrationStatus.Failed,
        OrchestrationStatus.Terminated,
    ];

    private readonly AzureStorageOrchestrationService hub;
    private readonly TaskHubWorker worker;
    private bool started;

    /// <param name="threads">How many steps this process computes at once.</param>
    /// <param name="recovery">
    /// How long a dead process keeps its messages and leases. Live ones renew every five seconds.
    /// </param>
    public DurableEngine(
        StorageAccount account,
        PlanningService service,
        int threads,
        TimeSpan recovery,
        ILoggerFactory logs
    )
    {
        hub = new AzureStorageOrchestrationService(
            new AzureStorageOrchestrationServiceSettings
            {
                TaskHubName = Hub,
                StorageAccountClientProvider = account.ForDurableEngine(new MessageGonePolicy()),
                WorkerId = $"{Environment.MachineName}-{RunKey.NewToken()}",
                LoggerFactory = logs,

                // The orchestrator does next to nothing, and with one partition a process that joins stalls nobody.
                PartitionCount = 1,
                UseAppLease = false,
                MaxConcurrentTaskActivityWorkItems = threads,

                // The wait can recur twice a round when another process sent the message.
                MaxQueuePollingInterval = TimeSpan.FromMilliseconds(400),
                ControlQueueVisibilityTimeout = recovery,
                WorkItemQueueVisibilityTimeout = recovery,
                LeaseInterval = recovery,
                LeaseRenewInterval = recovery / 5,
                LeaseAcquireInterval = recovery / 10,
                PartitionTableOperationTimeout = recovery / 2,
            }
        );

        var shims = DurableTaskShimFactory.Default;
        var orchestrators = new AnyVersion<TaskOrchestration>(name =>
            name != RunOrchestrator.Name
                ? null
                : shims.CreateOrchestration<Step, object?>(name, async (context, step) =>
                {
                    await RunOrchestrator.RunAsync(context, step!);
                    return null;
                })
        );
        var steps = new AnyVersion<TaskActivity>(name =>
            name switch
            {
                RunOrchestrator.Work => shims.CreateActivity<Step, Outcome>(name, async (_, step) =>
                    await service.Activities.WorkAsync(step!)
                ),
                RunOrchestrator.FanIn => shims.CreateActivity<Step, Outcome>(name, async (_, step) =>
                    await service.Activities.FanInAsync(step!)
                ),
                RunOrchestrator.Finish => shims.CreateActivity<Ending, Outcome>(name, async (_, ending) =>
                    await service.Finisher.FinishAsync(ending!)
                ),
                _ => null,
            }
        );
        worker = new TaskHubWorker(hub, orchestrators, steps, logs)
        {
            ErrorPropagationMode = ErrorPropagationMode.UseFailureDetails,
        };
    }

    /// <summary>Makes the hub's queues and tables.</summary>
    public Task PrepareAsync() => hub.CreateIfNotExistsAsync();

    public async Task StartWorkingAsync()
    {
        await worker.StartAsync();
        started = true;
    }

    public Task StartAsync(Launch launch)
    {
        var instance = new OrchestrationInstance
        {
            InstanceId = launch.InstanceId,
            ExecutionId = Guid.NewGuid().ToString("N"),
        };
        var start = new ExecutionStartedEvent(
            -1,
            JsonDataConverter.Default.Serialize(new Step(launch.Run, Round.First))
        )
        {
            Name = RunOrchestrator.Name,
            Version = RunOrchestrator.Version,
            OrchestrationInstance = instance,
        };
        return hub.CreateTaskOrchestrationAsync(
            new TaskMessage { OrchestrationInstance = instance, Event = start },
            Enum.GetValues<OrchestrationStatus>()
        );
    }

    public async Task<OrchestrationState> StateAsync(Launch launch) =>
        await hub.GetOrchestrationStateAsync(launch.InstanceId, executionId: null) switch
        {
            null => OrchestrationState.Missing,
            { OrchestrationStatus: OrchestrationStatus.Failed } => OrchestrationState.Failed,
            var state => Ended.Contains(state.OrchestrationStatus) ? OrchestrationState.Ended : OrchestrationState.Live,
        };

    public Task TerminateAsync(Launch launch) =>
        hub.ForceTerminateTaskOrchestrationAsync(launch.InstanceId, reason: null);

    public async Task<int> PurgeEndedAsync(DateTimeOffset before) =>
        (await hub.PurgeInstanceHistoryAsync(DateTime.UnixEpoch, before.UtcDateTime, Ended)).InstancesDeleted;

    /// <summary>Does not wait for steps under way: their messages come back after the recovery time.</summary>
    public async ValueTask DisposeAsync()
    {
        if (started)
        {
            await worker.StopAsync(isForced: true);
        }

        worker.Dispose();
    }

    /// <summary>
    /// Finds code by name alone, as the Functions host does; the orchestrator looks at the version itself.
    /// </summary>
    private sealed class AnyVersion<T>(Func<string, T?> create) : INameVersionObjectManager<T>
    {
        public void Add(ObjectCreator<T> creator) => throw new NotSupportedException();

        public T? GetObject(string name, string? version) => create(name);
    }
}
