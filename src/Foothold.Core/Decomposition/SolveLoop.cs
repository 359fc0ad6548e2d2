namespace Foothold.Core.Decomposition;

/// <summary>
/// The decisions of a solve: start, iterate, close. It keeps no state. A host runs the <see cref="SolveState.Parts"/>
/// of a round wherever it likes with <see cref="Work"/>, then hands their results to <see cref="Gather"/>.
/// </summary>
/// <param name="clock">Seconds since the run began. Only recorded; no decision depends on it.</param>
internal sealed class SolveLoop(IDecomposable decomposition, SolveSettings settings, Func<double> clock)
{
    // How many of the candidates valued in a round are kept for the multipliers' step.
    private const int KeptCandidates = 4;

    private ICloser? Closer => settings is { Close: true, Method: Method.Dd or Method.Exact } ? decomposition.Closer : null;

    /// <param name="fallback">What to answer if the solve is stopped at once.</param>
    public SolveState Begin(Proposal? fallback, double bound) => new(Phase.Start, decomposition.StartParts, fallback, bound) { History = [], BestFoundAt = clock() };

    public PartResult Work(SolveState state, int part, CancellationToken stop) => state switch
    {
        _ when stop.IsCancellationRequested => new PartResult(),
        { Phase: Phase.Start } => new PartResult(Start: decomposition.Start(part, stop)),
        { Phase: Phase.Iterate, Dual: { } dual } => new PartResult(Answer: decomposition.Solve(
            new Subproblem(part, state.Iterations + 1, dual.Multipliers[part], Accuracy(state), dual.Patience, state.Best?.Point), stop)),
        { Phase: Phase.Evaluate, Candidates: { } candidates } => new PartResult(Totals: decomposition.Evaluate(part, candidates, stop)),
        { Phase: Phase.Close } when Closer is { } closer => new PartResult(Slice: closer.Work(state, part, stop)),
        _ => throw new InvalidOperationException($"There is no work in phase {state.Phase}."),
    };

    /// <returns>A state that is done if <paramref name="stop"/> has struck, with the time limit as its reason unless it had a better one.</returns>
    public SolveState Gather(SolveState state, IReadOnlyList<PartResult> parts, CancellationToken stop)
    {
        var next = state.Phase switch
        {
            Phase.Start => AfterStart(state, [.. parts.Select(part => part.Start).OfType<StartResult>()], stop),
            Phase.Iterate => AfterIteration(state, [.. parts.Select(part => part.Answer).OfType<Answer>()], stop),
            Phase.Evaluate => Decide(Absorb(state, state.Candidates ?? [], [.. parts.Select(part => part.Totals).OfType<double[]>()]), stop),
            _ => AfterSlice(state with { Slices = state.Slices + 1 }, Closer!.Gather(state, [.. parts.Select(part => part.Slice)], stop)),
        };
        return stop.IsCancellationRequested && next.StopReason != StopReasons.Gap
            ? next.Finish(StoppingRules.GapReached(next, settings) ? StopReasons.Gap : StopReasons.TimeLimit)
            : next;
    }

    // Loose while the gap is wide or the target is, since a subproblem's last digits then change nothing.
    private double Accuracy(SolveState state)
    {
        var scale = Math.Abs(state.Best?.Value ?? 0);
        return scale * Math.Max(0.3 * settings.Gap, 0.1 * Math.Min(state.Gap() ?? 1, 0.03));
    }

    private SolveState AfterStart(SolveState state, StartResult[] starts, CancellationToken stop)
    {
        var multipliers = starts.Select(start => start.Multipliers).OfType<double[][]>().FirstOrDefault();
        state = starts.Aggregate(state, (sofar, start) => sofar.Improve(start.Found, decomposition.Sharpen(start.Bound), clock())) with
        {
            Baseline = starts.Select(start => start.Baseline).OfType<Point>().FirstOrDefault() ?? state.Baseline,
            Dual = settings.Method is Method.Dd or Method.Paper
                ? DualState.Starting(multipliers ?? [.. decomposition.Weights.Select(_ => new double[decomposition.Dimension])], decomposition.Weights)
                : null,
        };
        return Value(Log(state, "start"), starts.SelectMany(start => start.Candidates), stop);
    }

    // The fan-in: sum the bounds, average the y-vectors and extract the primal. The multipliers move once that is valued.
    private SolveState AfterIteration(SolveState state, Answer[] answers, CancellationToken stop)
    {
        if (answers.Length < state.Parts || state.Dual is null)
        {
            return state;
        }

        var dual = state.Dual.With(answers, decomposition.Weights);
        state = state.Improve(null, decomposition.Sharpen(dual.Latest), clock()) with { Dual = dual, Iterations = state.Iterations + 1 };
        Point[] choices = [.. answers.SelectMany(answer => answer.Proposals.Take(1)).Select(proposal => proposal.Point)];
        var extraction = decomposition.Extract(new ClusterVotes(state.Iterations, DualState.Mean(dual.Votes(), decomposition.Weights), choices, state.Best), stop);
        state = Log(state, "iterate");
        state = Amend(state, row => row with { DualBound = double.IsFinite(dual.Latest) ? dual.Latest : null, Undecided = extraction.Undecided });
        return Value(state, extraction.Candidates, stop);
    }

    private SolveState Value(SolveState state, IEnumerable<Point> offered, CancellationToken stop)
    {
        Point[] candidates = [.. offered.Distinct()];
        return candidates.Length == 0 ? Decide(state, stop)
            : decomposition.FitsOneStep ? Decide(Absorb(state, candidates, [.. decomposition.Weights.Select((_, cluster) => decomposition.Evaluate(cluster, candidates, stop))]), stop)
            : state with { Phase = Phase.Evaluate, Parts = decomposition.Weights.Count, Candidates = candidates };
    }

    private SolveState Absorb(SolveState state, Point[] candidates, double[][] totals)
    {
        if (totals.Length < decomposition.Weights.Count)
        {
            return state;
        }

        var values = candidates.Select((_, i) => totals.Sum(cluster => cluster[i]) / decomposition.Weights.Sum()).ToArray();
        foreach (var i in Enumerable.Range(0, candidates.Length).Where(i => double.IsFinite(values[i])).OrderByDescending(i => values[i]).Take(KeptCandidates))
        {
            state = state.Improve(new Proposal(candidates[i], values[i]), state.Bound, clock());
            if (settings.Method == Method.Dd)
            {
                state = state with { Dual = state.Dual?.With(candidates[i], [.. totals.Select((cluster, k) => cluster[i] / decomposition.Weights[k])]) };
            }
        }

        return Amend(state with { Candidates = null }, row => row with { Value = state.Best?.Value, Bound = Known(state.Bound), Seconds = clock() });
    }

    private SolveState Decide(SolveState state, CancellationToken stop)
    {
        var reached = StoppingRules.GapReached(state, settings);
        if (state.Dual is not { } dual)
        {
            return reached ? state.Finish(StopReasons.Gap) : HandOver(state, StopReasons.Finished, stop);
        }

        if (state.Iterations == 0)
        {
            return state with { Phase = Phase.Iterate, Parts = decomposition.Weights.Count };
        }

        if (reached)
        {
            return state.Finish(StopReasons.Gap);
        }

        if (StoppingRules.EndOfIterations(state.History, settings, Closer is not null) is { } reason)
        {
            return HandOver(state, reason, stop);
        }

        // With no feasible point yet, aim a tenth below the bound.
        var target = state.Best?.Value ?? state.Bound - (0.1 * Math.Abs(state.Bound)) - 1e-6;
        var moved = settings.Method == Method.Paper ? PaperStep.Take(dual, decomposition.Weights, target) : ProximalStep.Take(dual, decomposition.Weights, target);
        return moved is null
            ? HandOver(state, StopReasons.Stalled, stop)
            : Amend(state with { Phase = Phase.Iterate, Parts = decomposition.Weights.Count, Dual = moved }, row => row with { Step = moved.Step });
    }

    private SolveState HandOver(SolveState state, string otherwise, CancellationToken stop) =>
        Closer is { } closer && !stop.IsCancellationRequested ? AfterSlice(state with { Dual = null }, closer.Begin(state, stop)) : state.Finish(otherwise);

    private SolveState AfterSlice(SolveState state, Slice slice)
    {
        state = state.Improve(slice.Found, decomposition.Sharpen(slice.Bound), clock());
        state = state.Slices > 0 || slice.Parts == 0 ? Log(state, "close") : state;
        return StoppingRules.GapReached(state, settings) ? state.Finish(StopReasons.Gap)
            : slice.Parts == 0 ? state.Finish(StopReasons.Stalled)
            : state with { Phase = Phase.Close, Parts = slice.Parts, CloserState = slice.CloserState };
    }

    private SolveState Log(SolveState state, string stage) =>
        state with { History = [.. state.History, new IterationRecord(stage, state.Iterations, state.Best?.Value, Known(state.Bound), clock())] };

    private static SolveState Amend(SolveState state, Func<IterationRecord, IterationRecord> change) =>
        state with { History = [.. state.History.SkipLast(1), change(state.History[^1])] };

    private static double? Known(double bound) => double.IsFinite(bound) ? bound : null;
}
