using System.Collections.Concurrent;
using Foothold.Runs.Pipeline;
using Foothold.Service.Orchestration;
using Foothold.Service.Runs;

namespace Foothold.Service.SelfHosting;

/// <summary>
/// Drives runs with no queue and no history, for a process that has its storage to itself. It needs none: a new launch
/// learns from the run's stored state where that stands.
/// </summary>
/// <param name="threads">How many steps are computed at once.</param>
internal sealed class LocalEngine(PlanningService service, int threads) : IEngine
{
    private readonly ConcurrentDictionary<Launch, Lazy<Task>> launches = new();
    private readonly SemaphoreSlim workers = new(threads);
    private readonly TaskCompletionSource working = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool isClosed;

    public Task PrepareAsync() => service.ResumeAsync(this);

    public Task StartWorkingAsync() => Task.FromResult(working.TrySetResult());

    public Task StartAsync(Launch launch)
    {
        _ = launches.GetOrAdd(launch, new Lazy<Task>(() => Task.Run(() => DriveAsync(launch)))).Value;
        return Task.CompletedTask;
    }

    public Task<OrchestrationState> StateAsync(Launch launch) =>
        Task.FromResult(
            launches.GetValueOrDefault(launch)?.Value switch
            {
                null => OrchestrationState.Missing,
                { IsFaulted: true } => OrchestrationState.Failed,
                { IsCompleted: true } => OrchestrationState.Ended,
                _ => OrchestrationState.Live,
            }
        );

    /// <summary>Only a run that has ended is terminated, and its next step finds that out by itself.</summary>
    public Task TerminateAsync(Launch launch) => Task.CompletedTask;

    /// <summary>There are no histories.</summary>
    public Task<int> PurgeEndedAsync(DateTimeOffset before) => Task.FromResult(0);

    /// <summary>Does not wait for steps under way: they are done again when the folder is next opened.</summary>
    public ValueTask DisposeAsync()
    {
        isClosed = true;
        return ValueTask.CompletedTask;
    }

    private async Task DriveAsync(Launch launch)
    {
        await working.Task;
        var driver = new RoundDriver(CallAsync, Task.Delay);
        var round = Round.First;
        while (round is not null)
        {
            round = await driver.DriveAsync(new Step(launch.Run, round) { Launch = launch.Number });
        }
    }

    private async Task<Outcome> CallAsync(string activity, object input)
    {
        await workers.WaitAsync();
        try
        {
            return input switch
            {
                _ when isClosed => new Outcome { IsSuperseded = true },
                Ending ending => await service.Finisher.FinishAsync(ending),
                _ when activity == RunOrchestrator.Work => await service.Activities.WorkAsync((Step)input),
                _ => await service.Activities.FanInAsync((Step)input),
            };
        }
        finally
        {
            workers.Release();
        }
    }
}
