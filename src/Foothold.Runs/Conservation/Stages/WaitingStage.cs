using Foothold.Core.Cascades;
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
        run.Config.Offers.Years.Length > 1
        && run.Config.Validation.Count > 0
        && !stops.Measuring.IsCancellationRequested
            ? state with
            {
                Tasks = 1,
            }
            : state;

    public override string LabelOf(RunState state) => "validate";

    protected override CostOfWaiting Work(RunState state, int task, Stops stops)
    {
        var (config, stop) = (run.Config, stops.Measuring);
        var budget = run.BudgetOfAnswer(state);
        var market = config.Offers.MarketOf(
            budget,
            config.Scenario.MaxParcels,
            [.. config.Offers.Years.Skip(1).Select(_ => budget)]
        );
        int[] Now(int[] plan) => [.. plan.Select(market.FirstDateOf)];

        var answer = ConservationRun.AnswerOf(state);
        var early = Now(new GoalProblems(run).PlanQuickly(market, Now(answer), stop));
        if (stop.IsCancellationRequested)
        {
            return new(Loss: null);
        }

        var outcomes = run.OutcomesOf(
            [market.ParcelsOf(early), market.ParcelsOf(answer)],
            SamplePurpose.Validation,
            run.FewFreshSamples(MostFutures),
            stop
        );
        return new(stop.IsCancellationRequested ? null : outcomes.Gain(0, 1));
    }

    protected override RunState Gather(RunState state, CostOfWaiting[] outputs, Stops stops) =>
        state.With(outputs[0]) with
        {
            Tasks = 0,
        };
}
