using System.Diagnostics;
using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;
using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;
using Microsoft.Extensions.Logging;

namespace Foothold.Service.Orchestration;

/// <summary>The pipeline's steps as activities. Each may run twice, at once or much later, and none throws.</summary>
internal sealed class RunActivities(RunLedger ledger, StoredRuns stored, TimeProvider clock, ILogger log)
{
    public const string Overdue = "The run passed its deadline, an hour beyond its time limit.";

    public Task<Outcome> WorkAsync(Step step) => StepAsync(RunOrchestrator.Work, step, (steps, stop) =>
        {
            steps.Work(step.Round, step.Task, stop);
            return null;
        });

    public Task<Outcome> FanInAsync(Step step) =>
        StepAsync(RunOrchestrator.FanIn, step, (steps, stop) => steps.FanIn(step.Round, stop));

    private async Task<Outcome> StepAsync(string name, Step step, Func<RunSteps, CancellationToken, Round?> compute)
    {
        var id = step.Run.Id;
        var round = step.Round;
        using var span = Tracing.Step(name, id, round, step.Task);
        RunWatch? watch = null;
        try
        {
            var run = await ArriveAsync(step);
            if (run is null || run.HasEnded)
            {
                return new Outcome(Error: "The run has ended.");
            }

            if (step.Launch is { } launch && launch != run.Driver)
            {
                return new Outcome { IsSuperseded = true };
            }

            // A late copy of a step is behind, and so is the first fan-in after a relaunch, which thus learns where the
            // run stands.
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
            var steps = stored.StepsOf(run, watch.Abandoned, watch.Clock);
            var next = await OwnThread.Run(() => behind ? steps.Latest() : compute(steps, watch.Stop));
            if (next is not null)
            {
                await ledger.UpdateAsync(step.Run, r =>
                    r.Round < next.Number
                        ? r with
                        {
                            Round = next.Number,
                            Progress = next.Progress,
                            StopReason = next.StopReason,
                            Error = next.Failure,
                        }
                        : null
                );
                log.RunAdvanced(
                    id,
                    next.Progress.Stage,
                    next.Progress.Iteration,
                    next.Progress.Value,
                    next.Progress.Bound
                );
            }

            return new Outcome(next, next?.Failure);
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

    /// <summary>Shows that the run is at work, and settles which launch drives it if that is open.</summary>
    private async Task<RunRecord?> ArriveAsync(Step step)
    {
        var takesOver = false;
        var after = await ledger.UpdateAsync(step.Run, Arrive);
        if (takesOver && after?.Driver == step.Launch)
        {
            log.RunRelaunched(step.Run.Id, after?.Progress?.Iteration ?? 0);
        }

        return after;

        RunRecord? Arrive(RunRecord run)
        {
            var now = clock.GetUtcNow();
            takesOver = run is { Driver: null, Relaunches: > 0 } && step.Launch == run.Relaunches;
            if (run.Driver is null && step.Launch is { } launch)
            {
                var driven = takesOver ? run.DrivenBy(launch, now) : run with { Driver = launch };
                return driven.AtWork(now) ?? driven;
            }

            return step.Launch is null || step.Launch == run.Driver ? run.AtWork(now) : null;
        }
    }

    /// <summary>Keeps a long list of problems from making a large message.</summary>
    private static string Shorten(string reason) => reason.Length <= 2000 ? reason : reason[..2000] + "...";
}
