using Foothold.Runs.Pipeline;
using Foothold.Service.Api;
using Foothold.Service.Orchestration;
using Foothold.Service.Runs;
using Foothold.Service.Scenarios;
using Foothold.Service.Schedules;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Service;

/// <summary>
/// The whole service, put together once per process. A host only forwards requests, ticks and activities to it.
/// </summary>
internal sealed class PlanningService
{
    private readonly Containers containers;
    private readonly Scheduler? scheduler;
    private readonly Housekeeper housekeeper;

    public PlanningService(Containers containers, ServiceSettings settings, TimeProvider clock, ILoggerFactory logs)
    {
        var log = logs.CreateLogger("Foothold");
        var cache = new StepCache((long)settings.CacheMegabytes << 20);
        this.containers = containers;
        var scenarios = new ScenarioLibrary(containers.Scenarios, cache, settings.Machine.Bytes);
        var ledger = new RunLedger(containers);
        var latest = new LatestRuns(containers.Runs);
        var starter = new RunStarter(ledger, scenarios, settings, clock, log);
        var schedules = new ScheduleBook(containers.Schedules, clock);
        var stored = new StoredRuns(containers.Runs, cache, clock, settings);
        Activities = new RunActivities(ledger, stored, clock, log);
        Finisher = new RunFinisher(ledger, stored, latest, clock, log);
        scheduler = settings.HasSchedules ? new Scheduler(schedules, starter, clock, log) : null;
        housekeeper = new Housekeeper(ledger, starter, Finisher, settings, clock, log);
        Api = new HttpApi(
            containers,
            new ScenarioHandlers(scenarios),
            new RunHandlers(ledger, starter),
            new PlanHandlers(ledger, stored),
            settings.HasSchedules ? new ScheduleHandlers(schedules, scenarios, latest, clock) : null,
            log
        );
    }

    public HttpApi Api { get; }

    public RunActivities Activities { get; }

    public RunFinisher Finisher { get; }

    /// <summary>Makes the containers now, rather than on first use, and so finds out whether storage answers.</summary>
    public Task PrepareAsync() => containers.EnsureAsync();

    /// <summary>
    /// Starts the schedules that are due, and tends runs that have lost their way. Any number of hosts may tick at
    /// once.
    /// </summary>
    public async Task TickAsync(IOrchestrations orchestrations)
    {
        await containers.EnsureAsync();
        await Task.WhenAll(
            scheduler?.StartDueAsync(orchestrations) ?? Task.CompletedTask,
            housekeeper.TendAsync(orchestrations)
        );
    }

    public Task PurgeHistoryAsync(IOrchestrations orchestrations) => housekeeper.PurgeHistoryAsync(orchestrations);

    /// <inheritdoc cref="Housekeeper.ResumeAsync"/>
    public Task ResumeAsync(IOrchestrations orchestrations) => housekeeper.ResumeAsync(orchestrations);
}
