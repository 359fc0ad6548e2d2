using System.Diagnostics;
using Azure.Storage.Blobs;
using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;
using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;
using Foothold.Service.Scenarios;
using Foothold.Service.Schedules;
using Foothold.Service.Storage;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Orchestration;

/// <summary>The pipeline's steps as activities. Each may run twice, at once or much later, and none throws.</summary>
internal sealed class RunActivities(
    BlobContainerClient runs, RunLedger ledger, LatestRuns latest, StepCache cache, TimeProvider clock, ILogger log)
{
    public const string Overdue = "The run passed its deadline, an hour beyond its time limit.";

    public Task<Outcome> WorkAsync(Step step) => StepAsync(RunOrchestrator.Work, step, (steps, stop) =>
    {
        steps.Work(step.Round, step.Task, stop);
        return null;
    });

    public Task<Outcome> FanInAsync(Step step) => StepAsync(RunOrchestrator.FanIn, step, (steps, stop) => steps.FanIn(step.Round, stop));

    public async Task<Outcome> FinishAsync(Ending ending)
    {
        try
        {
            if (await ledger.ReadAsync(ending.Run) is { HasEnded: false } run)
            {
                await CloseAsync(run, ending);
            }

            await ledger.PurgeWorkAsync(ending.Run);
            await ledger.UnmarkActiveAsync(ending.Run);
            return new Outcome();
        }
        catch (Exception error)
        {
            log.RunUntended(error, ending.Run.Id);
            return new Outcome(null, Failure.Describe(error), Failure.IsPassing(error));
        }
    }

    private async Task<Outcome> StepAsync(string name, Step step, Func<RunSteps, CancellationToken, Round?> compute)
    {
        var (id, round) = (step.Run.Id, step.Round);
        using var span = Tracing.Step(name, id, round, step.Task);
        RunWatch? watch = null;
        try
        {
            var run = await ledger.UpdateAsync(step.Run, r => r.AtWork(clock.GetUtcNow()));
            if (run is null || run.HasEnded)
            {
                return new Outcome(Error: "The run has ended.");
            }

            // A late copy of a step is behind, and so is the first fan-in after a relaunch, which thus learns where the run stands.
            var behind = run.Round > round.Number;
            if (behind && name == RunOrchestrator.Work)
            {
                return new Outcome();
            }

            // This also ends a step that kills its process, which would otherwise be delivered for ever.
            if (clock.GetUtcNow() > run.Deadline)
            {
                return new Outcome(Error: Overdue);
            }

            log.StepBegun(id, name, step.Task, round.Number, round.Progress.Stage, round.Progress.Iteration);
            watch = new RunWatch(ledger, run, clock);
            var steps = StepsOf(run, watch.Abandoned);
            var next = await Dedicated.Run(() => behind ? steps.Latest() : compute(steps, watch.Stop));
            if (next is not null)
            {
                await ledger.UpdateAsync(step.Run, r => r.Round < next.Number ? r with { Round = next.Number, Progress = next.Progress, StopReason = next.StopReason } : null);
                log.RunAdvanced(id, next.Progress.Stage, next.Progress.Iteration, next.Progress.Value, next.Progress.Bound);
            }

            return new Outcome(next);
        }
        catch (Exception) when (watch is { Abandoned.IsCancellationRequested: true })
        {
            return new Outcome(Error: "The run has ended.");
        }
        catch (NoAnswerException) when (watch is { Stop.IsCancellationRequested: true })
        {
            return new Outcome(round with { StopReason = StopReasons.Cancelled });
        }
        catch (Exception error)
        {
            var outcome = new Outcome(null, Shorten(Failure.Describe(error)), Failure.IsPassing(error));
            span?.SetStatus(ActivityStatusCode.Error, outcome.Error);
            log.StepFailed(error, id, name, round.Number, round.Progress.Iteration, outcome.Passing);
            return outcome;
        }
        finally
        {
            await (watch?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    /// <summary>Keeps a long list of problems from making a large message.</summary>
    private static string Shorten(string reason) => reason.Length <= 2000 ? reason : reason[..2000] + "...";

    private async Task CloseAsync(RunRecord run, Ending ending)
    {
        var status = ending.Error is not null ? RunStatus.Failed : ending.StopReason == StopReasons.Cancelled ? RunStatus.Cancelled : RunStatus.Completed;
        var (now, iteration) = (clock.GetUtcNow(), run.Progress?.Iteration ?? 0);
        if (ending.Error is { } reason)
        {
            log.RunFailed(run.Id, iteration, reason);
            await SalvageAsync(run, reason);
        }
        else if (status == RunStatus.Completed)
        {
            // Before the status, so that whoever sees "completed" also finds the pointer.
            await latest.PointAtAsync(run, now);
        }

        await ledger.UpdateAsync(run.Key, r => r with { Status = status, Finished = now, StopReason = ending.StopReason ?? StopReasons.Failed, Error = ending.Error });
        log.RunEnded(run.Id, status.ToString(), iteration);
    }

    private async Task SalvageAsync(RunRecord run, string reason)
    {
        try
        {
            await Dedicated.Run(() => StepsOf(run, CancellationToken.None).Salvage(reason));
        }
        catch (Exception error) when (!Failure.IsPassing(error) || error is OutOfMemoryException)
        {
            // What broke the run may break this too, and the run must still end.
            log.SalvageFailed(error, run.Id);
        }
    }

    private RunSteps StepsOf(RunRecord run, CancellationToken abandoned) => new(
        new BlobRunStore(runs, run.Id, run.Token, abandoned),
        () => ScenarioBundle.Read(run.Snapshot, () => LoadSnapshot(run), cache),
        run.Request.Options,
        run.Started ?? run.Created,
        clock,
        cache,
        $"{run.Key}");

    private ScenarioBundle LoadSnapshot(RunRecord run)
    {
        var zip = new BlobRunStore(runs, run.Id, run.Token).Read(run.SnapshotBlob[(run.Id.Length + 1)..]);
        try
        {
            if (zip is not null && ScenarioZip.Read(zip) is var bundle && bundle.Digest == run.Snapshot)
            {
                return bundle;
            }
        }
        catch (InputException)
        {
            // It was a good zip when it was stored, so the fault is not the caller's.
        }

        throw new InvalidDataException("The run's snapshot of its scenario is missing or has been changed.");
    }
}
