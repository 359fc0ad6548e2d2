using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>A solve's last contenders on a share of the training samples.</summary>
/// <param name="Training">On fewer samples if time ran out.</param>
/// <param name="Cut">For the whole share.</param>
/// <param name="Fresh">Of the same plans on fresh futures, if a stop kept some from their race.</param>
internal sealed record TrainingMeasure(Race Training, LinearCut? Cut = null, Race? Fresh = null);

/// <summary>
/// Gives the plans that consensus has found their value and bound on the training samples. Plans that a stop kept from
/// their race get their chance here.
/// </summary>
internal sealed class MeasureStage(ConservationRun run) : Stage<TrainingMeasure[]>("measure")
{
    private const int FewestParts = 4;
    private const int MostSamplesEach = 100;

    // The training bound of an automatic run is a side figure, so it gets few sweeps and little work.
    private const int MostSweeps = 20;
    private const double RestartSteps = 100;
    private const long BoundWork = Effort.Second / 5;

    // On a few samples, a plan must lead one that has won races on many by this many standard errors, and this share.
    private const double ClearErrors = 3;
    private const double ClearShare = 0.01;

    // The share by which it must lead one whose true gap is known, as that knowledge is then lost.
    private const double GreatShare = 0.05;

    // For each part of the last race. Together they match the best plan's own races, whose limit it must not widen.
    private const int FewestRaceFutures = 128;
    private const int MostRaceFutures = 4096;

    private readonly ConservationConfig config = run.Config;
    private readonly ConsensusStage consensus = new(run);

    private int Samples => config.Scenario.Samples;

    private int Parts => Math.Max(Math.Min(Samples, FewestParts), FanOut.TasksFor(Samples, MostSamplesEach));

    // Only for a plain mean do the cuts of parts add up to one for the whole.
    private int CutParts => config.Scenario.Objective.IsPlain ? Parts : 1;

    private FanOut FanOut => new(Enumerable.Repeat(Parts, config.Solves));

    public override RunState Begin(RunState state, Stops stops) =>
        state.Find<ConsensusSolves>() is null ? state : state with { Tasks = FanOut.Tasks };

    /// <summary>Measures on as few samples as will do, in the calling step.</summary>
    public override RunState Salvage(RunState state)
    {
        var stopped = new CancellationToken(canceled: true);
        return state.Find<ConsensusSolves>()?.All.Any(solve => solve.Rounds > 0 || solve.Best is not []) == true
            ? Conclude(
                state,
                [.. Enumerable.Range(0, FanOut.Tasks).Select(task => Work(state, task, stopped, stopped))]
            )
            : state;
    }

    public override string LabelOf(RunState state) => "evaluate";

    protected override TrainingMeasure[] Work(RunState state, int task, Stops stops) =>
        Work(state, task, stops.Racing, stops.Measuring);

    protected override RunState Gather(RunState state, TrainingMeasure[][] outputs, Stops stops) =>
        Conclude(state, outputs);

    // Once the true gap is known, the plan that it is known for stays.
    private static ConsensusState WithFinalists(ConsensusState solve) =>
        solve is { Evidence.IsProven: false, StopReason: StopReasons.Gap or StopReasons.Stalled }
            ? solve with
            {
                Candidates = [],
            }
            : solve;

    private TrainingMeasure[] Work(RunState state, int task, CancellationToken racing, CancellationToken stop) =>
        FanOut.Work(task, (solve, part) =>
        {
            var loop = WithFinalists(state.Get<ConsensusSolves>().All[solve]);
            var problem = run.ProblemOf(solve);
            var fresh =
                config.SeeksExpectation && !racing.IsCancellationRequested
                    ? LastRace(problem, loop, part, racing)
                    : null;
            if (part > 0 && stop.IsCancellationRequested)
            {
                return new TrainingMeasure(Race.None, Fresh: fresh);
            }

            var share = problem.Futures.Training.Share(part, Parts);
            var training = problem.Race(
                loop.Contenders,
                problem.Futures.Once(SamplePurpose.Training, share),
                share.Count,
                new Effort(stop)
            );
            var needsCut = config.SeeksExpectation && part < CutParts && !problem.Objective.SeeksLeastCost;
            return new TrainingMeasure(training, needsCut ? CutFor(problem, loop, part, stop) : null, fresh);
        });

    private static Race? LastRace(Problem problem, ConsensusState loop, int part, CancellationToken stop)
    {
        var futures = problem.Futures.ForSearch(problem.Futures.KeyOf(loop.Rounds, part), CancellationToken.None);
        var count = Math.Clamp((loop.Evidence.Score?.Futures ?? 0) / 2, FewestRaceFutures, MostRaceFutures);
        return loop.Candidates is [] ? null : problem.Race(loop.Contenders, futures, count, new Effort(stop));
    }

    private LinearCut? CutFor(Problem problem, ConsensusState loop, int part, CancellationToken stop)
    {
        var share = problem.Futures.Training.Share(part, CutParts);
        var pooled = loop.Relaxations[^1];
        var sweeps = (int)
            Math.Clamp(BoundWork * Parts / CutParts / Math.Max(1, pooled.Work * share.Count), 1, MostSweeps);
        var start = pooled.Point with { Steps = Math.Min(pooled.Point.Steps, RestartSteps) };
        try
        {
            var ascent = new CutAscent(
                problem.Relaxations[loop.Relaxations.Length - 1],
                start,
                pooled.Multipliers,
                new Effort(stop)
            );
            return ascent.Run(problem.Futures.LaidOut(share, stop), sweeps * share.Count, isQuick: false)?.Cut;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private RunState Conclude(RunState state, TrainingMeasure[][] outputs)
    {
        // All solves answer for the same number of samples: those from the first on that every one had time for.
        var results = FanOut.BySolve(outputs);
        var count = results.Min(parts => Unbroken([.. parts]));
        var loops = state.Get<ConsensusSolves>().All;
        if (count < Samples && loops.All(loop => loop.Evidence is { IsProven: true, Score: not null }))
        {
            // The races have valued the best plans on every sample, which says more than these few.
            return state with { Tasks = 0, Samples = Samples };
        }

        string[] notes =
            count == Samples || config.Scenario.AutoSamples
                ? []
                :
                [
                    $"Time ran out before all {Samples} samples were drawn. Value and bound hold for the first {count}.",
                ];
        return state.WithSolutions(results.Select(parts => Conclude(state, parts.Key, [.. parts], count))) with
        {
            Tasks = 0,
            Samples = count,
            Notes = [.. state.Notes, .. notes],
        };
    }

    private int Unbroken(TrainingMeasure[] parts)
    {
        var count = 0;
        for (var part = 0; part < parts.Length && count == new SampleRange(0, Samples).Share(part, Parts).First; part++)
        {
            count += parts[part].Training.Futures;
        }

        return count;
    }

    private Solution Conclude(RunState state, int solve, TrainingMeasure[] parts, int count)
    {
        var problem = run.ProblemOf(solve);
        var loop = WithFinalists(state.Get<ConsensusSolves>().All[solve]);
        var plans = loop.Contenders.ToList();
        var training = Race.Join(parts.Select(part => part.Training)).First(count);
        var isExact = !config.SeeksExpectation && count == Samples;
        loop = consensus
            .LoopOf(solve)
            .AfterLastRace(loop, isExact ? training : Race.Join(parts.Select(part => part.Fresh)));

        // A last race that had too little time may have left a far better plan behind.
        var best = plans.FindIndex(plan => plan.SequenceEqual(loop.Best));
        var standings = new Standings(new Race([training.Values[best], .. training.Values]), problem.Objective);
        var clear = loop.Best is []
            ? standings.Winner(0)
            : standings.Winner(ClearErrors, loop.Evidence.Floor > 0 ? GreatShare : ClearShare);
        var winner = problem.Objective.SeeksLeastCost && loop.Evidence.MeetsTargets ? 0 : clear;
        if (winner > 0)
        {
            loop = loop with
            {
                Best = plans[winner - 1],
                Evidence = loop.Evidence.ForAnotherPlan(standings.Scores[winner]),
            };
        }

        var value = standings.Scores[winner].Value;
        var bound =
            ConsensusStage.IsObvious(loop) ? value
            : isExact ? loop.Evidence.Ceiling
            : BoundOn(problem, loop, parts, count);
        return consensus.SolutionOf(state, solve, loop) with { Value = value, Bound = Math.Max(value, bound) };
    }

    // A part that had no time for its cut, or that counts only in part, has the one that holds in every future.
    private double BoundOn(Problem problem, ConsensusState loop, TrainingMeasure[] parts, int count)
    {
        var highest = loop.Evidence.IsProven ? new HighestValue(problem).Score : loop.Evidence.Highest;
        var cuts = parts[..CutParts]
            .Select(
                (measure, part) =>
                {
                    var share = new SampleRange(0, Samples).Share(part, CutParts);
                    var counted = Math.Clamp(count - share.First, 0, share.Count);
                    return (
                        (counted == share.Count ? measure.Cut : null) ?? PooledCuts.None(problem, highest).Cut,
                        (double)counted
                    );
                }
            );
        var bound = LinearCut.Mean([.. cuts]).Maximum(problem.Relaxations[loop.Relaxations.Length - 1].Market);
        return ConsensusBounds.Sharpen(problem, Math.Min(bound, highest), count);
    }
}
