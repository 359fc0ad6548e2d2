using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Loss">Null if time ran out.</param>
internal sealed record CostOfWaiting(Estimate? Loss) : IStageRecord
{
    public static string Key => "waiting";
}

/// <summary>Where money arrives by the year: finds how much more a plan would give if it all came now.</summary>
internal sealed class WaitingStage(ConservationRun run) : Stage<CostOfWaiting>("waiting")
{
    private const int MostFutures = 500;

    public override RunState Begin(RunState state, Stops stops) =>
        run.Config.Spending.Offers.Years.Length > 1
        && run.Config.Sampling.Validation.Count > 0
        && !stops.Measuring.IsCancellationRequested
            ? state with
            {
                Tasks = 1,
            }
            : state;

    public override string LabelOf(RunState state) => "validate";

    protected override CostOfWaiting Work(RunState state, int task, Stops stops)
    {
        var answer = new Answer(run, state);
        var allNow = answer.StatedProblem.Relaxations[^1];
        int[] early = [.. answer.Plan.Select(lot => answer.Problem.Market.FirstOfGroup[lot])];
        return new(
            answer.Against(QuickPlan.Find(allNow, early, stops.Measuring), MostFutures, stops.Measuring)?.Gain(0, 1)
        );
    }

    protected override RunState Gather(RunState state, CostOfWaiting[] outputs, Stops stops) =>
        state.With(outputs[0]) with
        {
            Tasks = 0,
        };
}
