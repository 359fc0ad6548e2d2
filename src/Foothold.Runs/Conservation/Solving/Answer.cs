using Foothold.Core.Cascades;
using Foothold.Core.Problems;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The chosen solution of a run, for the stages that compare other plans with it.</summary>
internal sealed class Answer(ConservationRun run, RunState state)
{
    public Problem Problem { get; } = run.ProblemOf(state.Chosen);

    /// <summary>As lots.</summary>
    public int[] Plan { get; } = state.Solutions()[state.Chosen].Plan;

    /// <summary>
    /// With what a plan that is compared with the answer may spend: for the least cost, what the answer does.
    /// </summary>
    public Problem ProblemAtCost =>
        Problem.Objective.SeeksLeastCost ? Problem.Within(Problem.Market.FullCostOf(Plan)) : Problem;

    /// <summary>The same, seeking the highest value that results state.</summary>
    public Problem StatedProblem => ProblemAtCost.Seeking(run.Config.Scenario.StatedObjective);

    /// <summary>
    /// Another plan and then the answer, on the first of the validation's samples. Null if it was stopped.
    /// </summary>
    public Outcomes? Against(int[] other, int mostFutures, CancellationToken stop)
    {
        if (stop.IsCancellationRequested)
        {
            return null;
        }

        int[][] plans = [Problem.Market.ParcelsOf(other), Problem.Market.ParcelsOf(Plan)];
        var outcomes = run.Scorer.Outcomes(
            plans,
            SamplePurpose.Validation,
            run.Config.Sampling.FewFresh(mostFutures),
            stop
        );
        return stop.IsCancellationRequested ? null : outcomes;
    }

    /// <summary>A plan of the same lots, in the user's ids.</summary>
    public PlanNames NamesOf(int[] plan) =>
        new(run.Config.Scenario, run.Config.Spending.Offers, Problem.Market.ParcelsOf(plan));
}
