using Foothold.Core.Cascades;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// For the least cost: refuses targets that no plan was shown to meet, and makes the greedy plan for what the answer
/// costs. It states each plan's value as the species' sum, which the solve has not looked at.
/// </summary>
internal sealed class LeastCostStage(ConservationRun run) : Stage<GreedyPlan>("leastCost")
{
    private bool IsNeeded => run.Config.Scenario.Objective.SeeksLeastCost;

    public override RunState Begin(RunState state, Stops stops)
    {
        if (!IsNeeded)
        {
            return state;
        }

        MissedTargets.ThrowIfFinal(run, state.Solutions(), stops.Finishing);
        state = Restated(state, stops.Measuring);
        return state with { Tasks = run.Config.Sampling.Validation.Count > 0 ? state.Solutions().Length : 0 };
    }

    public override RunState Salvage(RunState state) =>
        IsNeeded && state.Samples > 0 ? Restated(state, new CancellationToken(canceled: true)) : state;

    public override string LabelOf(RunState state) => "evaluate";

    protected override GreedyPlan Work(RunState state, int task, Stops stops) =>
        Baseline.Plan(new Answer(run, state with { Chosen = task }).ProblemAtCost, stops.Measuring);

    protected override RunState Gather(RunState state, GreedyPlan[] outputs, Stops stops) =>
        state.WithSolutions(
            state.Solutions().Zip(outputs, (solution, greedy) => solution with { Greedy = greedy })
        ) with
        {
            Tasks = 0,
        };

    // Buying everything bounds any plan. With a number of samples the least cost is proven for all, so all are taken.
    private RunState Restated(RunState state, CancellationToken stop)
    {
        var outcomes = state
            .Solutions()
            .Select(
                (solution, solve) =>
                {
                    var market = run.ProblemOf(solve).Market;
                    var samples = run.Config.Sampling.TrainingOf(solve) with { Count = state.Samples };
                    int[][] plans = [market.ParcelsOf(solution.Plan), market.ParcelsOf(market.Fullest)];
                    return run.Scorer.Outcomes(
                        plans,
                        SamplePurpose.Training,
                        samples,
                        run.Config.SeeksExpectation ? stop : default
                    );
                }
            )
            .ToList();
        var restated = state
            .Solutions()
            .Zip(outcomes, (solution, both) =>
                solution with
                {
                    Value = both.StatedValue(0),
                    Bound = both.StatedValue(1),
                }
            );
        return state.WithSolutions(restated) with { Samples = outcomes[0].Futures };
    }
}
