using Foothold.Core.Consensus;
using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Goals;

/// <summary>
/// Does one task of a solve under a goal. Its random numbers follow from the round and the task alone.
/// </summary>
internal sealed class GoalWorker(GoalProblem problem)
{
    private const int FirstRace = 200;
    private const int MostTrainingSweeps = 20;

    /// <summary>A plan to start from, which the market allows.</summary>
    public int[]? Known { get; init; }

    public GoalOutput Work(GoalState state, int part, CancellationToken stop)
    {
        var task = state.Tasks[part];
        var effort = new Effort(stop);
        var key = problem.Supply.KeyOf(state.Rounds, part);

        // A round has two searches at most, each with two plans that could be kept.
        var risk = RiskShare.OfRaces(state.Rounds + 1).Among(4);
        try
        {
            return task.Kind switch
            {
                GoalTaskKind.Extremes => Extremes(problem.Futures(key, CancellationToken.None), risk, effort),
                _ when stop.IsCancellationRequested => new([]),
                GoalTaskKind.Measure => Measure(state, effort, stop),
                GoalTaskKind.Search => Search(
                    state,
                    task,
                    new GoalSearch(problem, problem.Futures(key, stop), (int)task.Size, risk, key, effort)
                ),
                GoalTaskKind.Cuts => Cut(
                    state,
                    GoalLoop.SpaceForCuts(problem, state),
                    problem.Futures(key, stop),
                    (int)task.Size,
                    effort
                ),
                GoalTaskKind.Branch => Branch(state, task, effort, stop),
                _ => new([])
                {
                    Greedy = Baseline.Plan(
                        problem.SeeksLeastCost ? problem.SpaceAt(problem.CostOf(state.Best.Lots)) : problem.Space,
                        problem.Supply,
                        stop
                    ),
                },
            };
        }
        catch (OperationCanceledException)
        {
            return new([]);
        }
    }

    // It is done whatever the time, so that no run ends without a plan.
    private GoalOutput Extremes(FutureSeries futures, RiskShare risk, Effort effort)
    {
        var hasty = new GreedySearch(problem.Space, futures, effort).Hasty();
        var before = effort.Spent;
        int[][] starts = Known is null ? [hasty] : [hasty, Known];
        var plans = GoalRace.Run(
            problem.Space,
            problem.Goal,
            [
                [],
                .. starts,
                problem.Market.AllAtOnce,
            ],
            futures,
            FirstRace,
            risk,
            effort,
            RiskShare.OfCeiling(look: 1)
        );
        return new(plans) { PassWork = 1 + ((effort.Spent - before) / (futures.Count ?? FirstRace)) };
    }

    private GoalOutput Search(GoalState state, GoalTask task, GoalSearch search)
    {
        var turn = task.Place + (2 * (state.Rounds - 1));
        var found =
            problem.SeeksLeastCost && state.Best.MeetsTargets
                ? search.Cheapest(state, turn)
                : search.Highest(state, turn);
        return new(found is null ? [] : [found]);
    }

    private GoalOutput Cut(GoalState state, PlanSpace space, FutureSeries futures, int count, Effort effort)
    {
        var point = state.Relaxation.Cuts == 0 ? RelaxedPoint.Even(space.Market) : state.Relaxation.Point;
        var cuts = new GoalCuts(space, problem.Goal, futures, state.Weights, point.Steps, effort);
        var sweep = futures.Count ?? 1;
        var batch = new CutAscent(space, point, effort).Run(cuts.Next, sweep * Math.Max(1, count / sweep), sweep);
        return new([]) { Cuts = batch is null ? null : cuts.Describe(batch), Weights = cuts.MeanWeights };
    }

    private GoalOutput Branch(GoalState state, GoalTask task, Effort effort, CancellationToken stop)
    {
        var slice = new GoalTree(problem, problem.Circuits(stop), effort).Explore(
            state,
            task.Place,
            state.Tasks.Count(other => other.Kind == GoalTaskKind.Branch),
            task.Size
        );
        return new(
            slice.Plan is { } plan ? OnTraining([state.Best.Lots, plan], effort, CancellationToken.None)[1..] : []
        )
        {
            Tree = slice,
        };
    }

    private GoalOutput Measure(GoalState state, Effort effort, CancellationToken stop)
    {
        var plans = OnTraining([state.Best.Lots, problem.Market.AllAtOnce], effort, stop);
        var samples = problem.Supply.Samples;
        var sweeps = (int)Math.Clamp(Effort.Second / 2 / (4 * state.PassWork * samples), 1, MostTrainingSweeps);
        var batch = Cut(state, problem.Space, problem.Supply.Training(0, samples, stop), sweeps * samples, effort).Cuts;
        var bound = batch?.Cut.Maximum(problem.Market) ?? double.PositiveInfinity;
        return new(plans) { TrainingBound = Math.Min(Math.Min(plans[1].Score, state.Highest), bound) };
    }

    private GoalPlan[] OnTraining(int[][] plans, Effort effort, CancellationToken stop) =>
        GoalRace.Run(
            problem.Space,
            problem.Goal,
            plans,
            problem.Supply.Training(0, problem.Supply.Samples, stop),
            0,
            default,
            effort
        );
}
