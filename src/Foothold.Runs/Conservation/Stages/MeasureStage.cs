using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Relaxation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Some plans on a share of the training samples.</summary>
/// <param name="Values">By plan and sample; fewer samples if time ran out.</param>
/// <param name="Cut">For the mean of the whole share.</param>
internal sealed record TrainingMeasure(double[][] Values, LinearCut? Cut)
{
    /// <summary>Of the same plans on fresh futures, if a stop kept some from their race.</summary>
    public RaceTally? Race { get; init; }
}

/// <summary>
/// Gives the plans that simulation has found their value and bound on the training samples. Plans that a stop kept from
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

    private SampleRange Samples => new(0, config.Scenario.Samples);

    private int Parts => Math.Max(Math.Min(Samples.Count, FewestParts), Samples.Tasks(MostSamplesEach));

    private FanOut FanOut => new(Enumerable.Repeat(Parts, config.Solves));

    public override RunState Begin(RunState state, Stops stops) =>
        state.Find<ConsensusSolves>() is null ? state : state with { Tasks = FanOut.Tasks };

    /// <summary>Measures on as few samples as will do, in the calling step.</summary>
    public override RunState Salvage(RunState state)
    {
        if (state.Find<ConsensusSolves>()?.Solves.Any(solve => solve.Rounds > 0) != true)
        {
            return state;
        }

        var stopped = new CancellationToken(canceled: true);
        return Conclude(
            state,
            [.. Enumerable.Range(0, FanOut.Tasks).Select(task => Work(state, task, stopped, stopped))]
        );
    }

    public override string LabelOf(RunState state) => "evaluate";

    protected override TrainingMeasure[] Work(RunState state, int task, Stops stops) =>
        Work(state, task, stops.Racing, stops.Measuring);

    protected override RunState Gather(RunState state, TrainingMeasure[][] outputs, Stops stops) =>
        Conclude(state, outputs);

    private TrainingMeasure[] Work(RunState state, int task, CancellationToken racing, CancellationToken stop) =>
        FanOut.Work(task, (solve, part) =>
        {
            var race = LastRace(state.Get<ConsensusSolves>().Solves[solve], solve, part, racing);
            return Measure(state, solve, part, stop) with { Race = race };
        });

    private RaceTally? LastRace(ConsensusState consensus, int solve, int part, CancellationToken stop)
    {
        if (
            Finalists(consensus) is not { Length: > 1 } plans
            || consensus.Evidence is not { } evidence
            || stop.IsCancellationRequested
        )
        {
            return null;
        }

        var supply = run.SupplyOf(solve);
        var futures = supply.ForSearch(supply.KeyOf(consensus.Rounds, part), CancellationToken.None);
        var count = Math.Clamp(evidence.Scores.Count / 2, FewestRaceFutures, MostRaceFutures);
        return RaceTally.Run(run.SpaceOf(solve), plans, futures, count, new Effort(stop));
    }

    private RunState Conclude(RunState state, TrainingMeasure[][] outputs)
    {
        var results = FanOut.BySolve(outputs);

        // All solves answer for the same number of samples: those from the first on that every one had time for.
        var count = results.Min(parts => Unbroken([.. parts]));
        var begun = state.Get<ConsensusSolves>().Solves;
        if (count < Samples.Count && !config.SeeksExpectation && begun.All(solve => solve.Value is not null))
        {
            // The races have valued the best plans on every sample, which says more than these few.
            return state with
            {
                Tasks = 0,
                Solves = [.. begun.Select(solve => Concluded(solve, solve.Value ?? 0, solve.Bound))],
                Samples = Samples.Count,
            };
        }

        var known = count == Samples.Count ? state.Find<Replanned>()?.Bound : null;
        var solves = begun.Select((solve, i) => Conclude(solve, i, [.. results[i]], count, known)).ToList();
        string[] notes =
            count == Samples.Count || config.IsAuto
                ? []
                :
                [
                    $"Time ran out before all {Samples.Count} samples were drawn. "
                        + $"Value and bound hold for the first {count}.",
                ];
        return state.With(new ConsensusSolves([.. solves.Select(solve => solve.Consensus)])) with
        {
            Tasks = 0,
            Solves = [.. solves.Select(solve => solve.Solve)],
            Samples = count,
            Notes = [.. state.Notes, .. notes],
        };
    }

    // Once the true gap is known, the plan that it is known for stays.
    private int[][] Finalists(ConsensusState solve) =>
        config.SeeksExpectation && solve.StopReason is StopReasons.Gap or StopReasons.Stalled
            ? [solve.Best]
            : solve.Runners;

    private TrainingMeasure Measure(RunState state, int solve, int part, CancellationToken stop)
    {
        var consensus = state.Get<ConsensusSolves>().Solves[solve];
        var share = Samples.Share(part, Parts);
        var market = config.MarketOf(solve);
        int[][] plans = [.. Finalists(consensus).Select(market.ParcelsOf)];
        if (part > 0 && stop.IsCancellationRequested)
        {
            return new TrainingMeasure([.. plans.Select(_ => Array.Empty<double>())], null);
        }

        var samples = share with { First = config.FirstSampleOf(solve) + share.First };
        var values = run.Score(plans, SamplePurpose.Training, samples, stop);

        // A run that kept an earlier true gap has no relaxation to start a cut from.
        var needsCut = config.SeeksExpectation && state.Find<Replanned>() is not { IsSettled: true };
        return new TrainingMeasure(values, needsCut ? CutFor(consensus, solve, share, stop) : null);
    }

    private LinearCut? CutFor(ConsensusState consensus, int solve, SampleRange share, CancellationToken stop)
    {
        var relaxation = consensus.Relaxation;
        var sweeps = (int)Math.Clamp(BoundWork / Math.Max(1, relaxation.Work * share.Count), 1, MostSweeps);
        var futures = run.SupplyOf(solve).Training(share.First, share.Count, stop);
        try
        {
            var ascent = new CutAscent(
                run.SpaceOf(solve),
                relaxation.Point with
                {
                    Steps = Math.Min(relaxation.Point.Steps, RestartSteps),
                },
                new Effort(stop)
            );
            return ascent.Run(futures, sweeps * share.Count, isQuick: false)?.Cut;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private int Unbroken(TrainingMeasure[] parts)
    {
        var count = 0;
        for (var part = 0; part < parts.Length && count == Samples.Share(part, Parts).First; part++)
        {
            count += parts[part].Values[0].Length;
        }

        return count;
    }

    private (ConsensusState Consensus, SolveState Solve) Conclude(
        ConsensusState consensus,
        int solve,
        TrainingMeasure[] parts,
        int count,
        double? knownBound
    )
    {
        var plans = Finalists(consensus);
        var values = Array.ConvertAll(SampleRange.Join(parts.Select(part => part.Values)), series => series[..count]);
        var lastRace = RaceTally.Sum(plans.Length, parts.Select(part => part.Race).OfType<RaceTally>());
        consensus = lastRace.Futures >= 2 ? run.LoopOf(solve).AfterLastRace(consensus, lastRace) : consensus;

        // The best plan comes first.
        var best = Array.FindIndex(plans, plan => plan.SequenceEqual(consensus.Best));
        (plans[0], plans[best]) = (plans[best], plans[0]);
        (values[0], values[best]) = (values[best], values[0]);
        var race = RaceTally.Empty(plans.Length);
        for (var sample = 0; sample < count; sample++)
        {
            race.Add([.. values.Select(series => series[sample])]);
        }

        var isExact = !config.SeeksExpectation && count == Samples.Count;
        var share = consensus.Evidence is { Floor: > 0 } ? GreatShare : ClearShare;
        var winner = isExact || consensus.Best.Length == 0 ? race.Winner(0) : race.Winner(ClearErrors, share);
        if (winner > 0)
        {
            consensus = consensus with
            {
                Best = plans[winner],
                Evidence = consensus.Evidence?.ForAnotherPlan(race.Values[winner]),
                BestFoundAt = consensus.History is [.., var last] ? last.Seconds : consensus.BestFoundAt,
            };
        }

        var value = values[winner].Sum() / count;
        var bound = value;
        if (!consensus.IsObvious)
        {
            bound = isExact ? consensus.Bound : BoundOn(solve, parts, count);
            bound = Math.Min(bound, knownBound ?? bound);
        }

        return (consensus with { Candidates = [] }, Concluded(consensus, value, bound));
    }

    private static SolveState Concluded(ConsensusState consensus, double value, double bound) =>
        new(Phase.Done, 0, new Proposal(Point.Ones(consensus.Best), value), Math.Max(bound, value))
        {
            History = [],
            BestFoundAt = consensus.BestFoundAt,
            Baseline = consensus.Greedy is { IsFinished: true } greedy ? Point.Ones(greedy.Lots) : null,
            StopReason = consensus.StopReason,
        };

    // A part that had no time for its cut, or that counts only in part, has the one that holds in every future.
    private double BoundOn(int solve, TrainingMeasure[] parts, int count)
    {
        var space = run.SpaceOf(solve);
        var everywhere = LinearCut.OfAllSites(space.Map);
        List<(LinearCut, double)> cuts = [];
        foreach (var (part, measure) in parts.Index())
        {
            var share = Samples.Share(part, Parts);
            var counted = Math.Clamp(count - share.First, 0, share.Count);
            cuts.Add((counted == share.Count ? measure.Cut ?? everywhere : everywhere, counted));
        }

        var bound = Math.Min(LinearCut.Mean(cuts).Maximum(space.Market), HighestValue.Of(space));
        return WholeValues.RoundDown(bound, count, space.Map.Weights.All(double.IsInteger));
    }
}
