using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Runs.Storage;
using Foothold.Service.Diagnostics;
using Foothold.Service.Scenarios;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Runs;

/// <summary>Starts each id once, however many callers and hosts ask at the same moment.</summary>
internal sealed class RunStarter(
    RunLedger ledger,
    ScenarioLibrary scenarios,
    ServiceSettings settings,
    TimeProvider clock,
    ILogger log
)
{
    /// <summary>Returns the run with this id, which is an earlier one if the same was asked before.</summary>
    public async Task<RunRecord> StartAsync(
        IOrchestrations orchestrations,
        string? id,
        RunRequest request,
        Occurrence? occurrence = null
    )
    {
        id ??= RunKey.NewId(clock.GetUtcNow());
        var run = await ledger.ReadAsync(id)
            ?? await ClaimAsync(orchestrations, new RunKey(id, RunKey.NewToken()), request, occurrence);

        // A schedule may be edited between two hosts' ticks; its occurrence has been started all the same.
        return run.Request.SameAs(request) || (occurrence is not null && run.Occurrence == occurrence)
            ? run
            : throw RefusalException.Conflict(
                $"The id '{id}' belongs to a run with another request. Choose a new id, or delete that run."
            );
    }

    /// <summary>What follows a claim. If a host dies before it, the housekeeper does it instead.</summary>
    public async Task LaunchAsync(IOrchestrations orchestrations, RunRecord run)
    {
        await ledger.ListByAgeAsync(run);
        await orchestrations.StartAsync(run.Launch);
    }

    private async Task<RunRecord> ClaimAsync(
        IOrchestrations orchestrations,
        RunKey key,
        RunRequest request,
        Occurrence? occurrence
    )
    {
        // Once before the scenario is read, to refuse quickly, and once after marking, so that racing callers see each
        // other.
        await CheckRoomAsync(key);
        var snapshot = await scenarios.TakeAsync(request.Scenario, request.Options);
        var earlier = request.Options.From is { } from ? await EarlierAsync(from) : null;
        await ledger.MarkActiveAsync(key);
        try
        {
            await CheckRoomAsync(key);
        }
        catch (RefusalException)
        {
            await ledger.UnmarkActiveAsync(key);
            throw;
        }

        var wanted = new RunRecord
        {
            Id = key.Id,
            Token = key.Token,
            Request = request,
            Snapshot = snapshot.Digest,
            TimeLimit = snapshot.Size.TimeLimit,
            Created = clock.GetUtcNow(),
            Occurrence = occurrence,
        };
        var run = await ledger.ClaimAsync(wanted, snapshot.Zip, earlier);
        if (run.Key != key)
        {
            await ledger.PurgeWorkAsync(key);
            await ledger.UnmarkActiveAsync(key);
            return run;
        }

        log.RunAccepted(run.Id, request.Scenario);
        try
        {
            await LaunchAsync(orchestrations, run);
        }
        catch (Exception error)
        {
            // The run is accepted and will start. An error here would make the caller ask for a second one.
            log.RunUntended(error, run.Id);
        }

        return run;
    }

    private async Task CheckRoomAsync(RunKey key)
    {
        var others = (await ledger.ActiveAsync()).Select(active => active.Key.Id).Distinct().Count(id => id != key.Id);
        if (others >= settings.MostActiveRuns)
        {
            throw RefusalException.Busy(
                $"The service takes {settings.MostActiveRuns} runs at a time. Wait for one to end, or cancel one."
            );
        }
    }

    private async Task<RunResult> EarlierAsync(string id) =>
        Names.IsPlain(id) && await ledger.OutputAsync(id, OutputFiles.Result) is { } json
            ? ResultJson.Read(json)
            : throw new InputException(
                "from",
                null,
                $"There is no run {Phrases.Quote(id)} with a result.",
                "Give the id of a run that has ended, or leave this out."
            );
}
