using Foothold.Core.Decomposition;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Brings a run's state in format 1 or 2 to the stages of this release.</summary>
/// <remarks>
/// A solve on stored cascades goes on where it was. Any other begins again from its best plan, with its history and its
/// proven bounds. Its confidence limits made too little allowance for rare futures, so they are found anew.
/// </remarks>
internal static class EarlierStates
{
    public static RunState Migrate(ConservationRun run, RunState old)
    {
        var consensus = old.Find<OldConsensus>()?.Solves.Select(solve => StartOf(solve, solve.Best));
        var goals = old.Find<OldGoals>()?.Solves.Select(solve => StartOf(solve, solve.Best.Lots));
        Solution[] starts = [.. consensus ?? goals ?? []];
        var kept = RunState.Empty with { Notes = old.Notes, CutShort = old.CutShort };
        kept = old.Find<Fits>() is { } fits ? kept.With(fits) : kept;
        if (old.Find<Layouts>() is { } layouts && old.Solves.Count > 0)
        {
            kept = kept.With(layouts).With(new Starts(starts)) with
            {
                Stage = old.IsDone ? old.Stage : SolveStage.Named,
                Tasks = old.Stage == SolveStage.Named ? old.Tasks : 0,
                Solves = old.Solves,
                Samples = old.Samples,
                Chosen = old.IsDone ? old.Chosen : 0,
            };
            return new CascadeSolveStage(run).WithSolutions(kept);
        }

        return old.Stage == FitStage.Named ? old
            : starts is [] ? kept with { Stage = FitStage.Named }
            : kept.WithSolutions(starts) with { Stage = ReplanStage.Named };

        Solution StartOf<T>(OldSolve<T> solve, int[] plan) =>
            new(Route.Consensus, plan, 0, run.Config.SeeksExpectation ? double.PositiveInfinity : solve.Bound)
            {
                History = run.Config.SeeksExpectation ? Array.ConvertAll(solve.History, WithoutLimits) : solve.History,
                Iterations = solve.History.LastOrDefault()?.Iteration ?? 0,
                Greedy = solve.Greedy,
                CostBound = run.Config.SeeksExpectation ? 0 : solve.CostBound,
            };
    }

    private static IterationRecord WithoutLimits(IterationRecord row) => row with { Bound = null, TrueGap = null };

    private sealed record OldSolve<T>(
        T Best,
        double Bound,
        IterationRecord[] History,
        GreedyPlan? Greedy,
        double CostBound
    );

    private sealed record OldPlan(int[] Lots);

    private sealed record OldConsensus(OldSolve<int[]>[] Solves) : IStageRecord
    {
        public static string Key => "consensus";
    }

    private sealed record OldGoals(OldSolve<OldPlan>[] Solves) : IStageRecord
    {
        public static string Key => "goals";
    }
}
