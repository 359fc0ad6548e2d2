namespace Foothold.Core.Decomposition;

/// <summary>What the fan-ins of all phases end with: taking in what was found, and choosing the next phase.</summary>
internal sealed class SolveControl(IDecomposable decomposition, SolveSettings settings, Func<double> clock)
{
    // How many of the candidates valued in a round are kept for the multipliers' step.
    private const int KeptCandidates = 4;

    public IDecomposable Decomposition => decomposition;

    public SolveSettings Settings => settings;

    public ICloser? CloserOf(SolveState state) =>
        state.IsSliced || settings is { Close: true, Method: Method.Dd or Method.Exact } ? decomposition.Closer : null;

    public double Seconds() => clock();

    public SolveState Improve(SolveState state, Proposal? found, double bound) =>
        state.Improve(found, decomposition.Sharpen(bound), clock());

    public SolveState Log(SolveState state, string stage)
    {
        var row = new IterationRecord(stage, state.Iterations, state.Best?.Value, Known(state.Bound), clock());
        return state with { History = [.. state.History, row] };
    }

    /// <summary>
    /// Values candidates in this step if it may hold all samples, and otherwise in a round of their own.
    /// </summary>
    public SolveState Value(SolveState state, IEnumerable<Point> offered, CancellationToken stop)
    {
        Point[] candidates = [.. offered.Distinct()];
        if (candidates.Length == 0)
        {
            return Decide(state, stop);
        }

        if (!decomposition.FitsOneStep)
        {
            return state with { Phase = Phase.Evaluate, Parts = decomposition.Weights.Count, Candidates = candidates };
        }

        double[][] totals =
        [
            .. decomposition.Weights.Select((_, cluster) => decomposition.Evaluate(cluster, candidates, stop)),
        ];
        return Decide(Absorb(state, candidates, totals), stop);
    }

    /// <param name="totals">By cluster and candidate. With a cluster missing, they say nothing.</param>
    public SolveState Absorb(SolveState state, Point[] candidates, double[][] totals)
    {
        var weights = decomposition.Weights;
        if (totals.Length < weights.Count)
        {
            return state;
        }

        double[] values = [.. candidates.Select((_, i) => totals.Sum(cluster => cluster[i]) / weights.Sum())];
        var feasible = Enumerable.Range(0, candidates.Length).Where(i => double.IsFinite(values[i]));
        foreach (var i in feasible.OrderByDescending(i => values[i]).Take(KeptCandidates))
        {
            state = state.Improve(new Proposal(candidates[i], values[i]), state.Bound, clock());
            if (settings.Method == Method.Dd)
            {
                double[] means = [.. totals.Select((cluster, k) => cluster[i] / weights[k])];
                state = state with { Dual = state.Dual?.With(candidates[i], means) };
            }
        }

        state = state with { Candidates = null };
        return state.AmendLastRow(row =>
            row with
            {
                Value = state.Best?.Value,
                Bound = Known(state.Bound),
                Seconds = clock(),
            }
        );
    }

    /// <summary>Stops, moves the multipliers for another iteration, or hands over to closing.</summary>
    public SolveState Decide(SolveState state, CancellationToken stop)
    {
        var reached = StoppingRules.GapReached(state, settings);
        if (state.Dual is not { } dual)
        {
            return reached ? state.Finish(StopReasons.Gap) : HandOver(state, StopReasons.Finished, stop);
        }

        var iterating = state with { Phase = Phase.Iterate, Parts = decomposition.Weights.Count };
        if (state.Iterations == 0)
        {
            return iterating;
        }

        if (reached)
        {
            return state.Finish(StopReasons.Gap);
        }

        if (StoppingRules.EndOfIterations(state.History, settings, CloserOf(state) is not null) is { } reason)
        {
            return HandOver(state, reason, stop);
        }

        // With no feasible point yet, aim a tenth below the bound.
        var target = state.Best?.Value ?? state.Bound - (0.1 * Math.Abs(state.Bound)) - 1e-6;
        var moved =
            settings.Method == Method.Paper
                ? PaperStep.Take(dual, decomposition.Weights, target)
                : ProximalStep.Take(dual, decomposition.Weights, target);
        return moved is null
            ? HandOver(state, StopReasons.Stalled, stop)
            : (iterating with { Dual = moved }).AmendLastRow(row => row with { Step = moved.Step });
    }

    public SolveState AfterSlice(SolveState state, Slice slice)
    {
        state = Improve(state, slice.Found, slice.Bound);
        if (state.Slices > 0 || slice.Parts == 0)
        {
            state = Log(state, "close");
        }

        if (StoppingRules.GapReached(state, settings))
        {
            return state.Finish(StopReasons.Gap);
        }

        return slice.Parts == 0
            ? state.Finish(StopReasons.Stalled)
            : state with
            {
                Phase = Phase.Close,
                Parts = slice.Parts,
                CloserState = slice.CloserState,
            };
    }

    private static double? Known(double bound) => double.IsFinite(bound) ? bound : null;

    private SolveState HandOver(SolveState state, string otherwise, CancellationToken stop) =>
        CloserOf(state) is { } closer && !stop.IsCancellationRequested
            ? AfterSlice(state with { Dual = null }, closer.Begin(state, stop))
            : state.Finish(otherwise);
}
