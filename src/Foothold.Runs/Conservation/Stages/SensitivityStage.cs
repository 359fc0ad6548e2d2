using Foothold.Core.Landscapes;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The plan with one parameter at one end of its range.</summary>
/// <param name="Plan">As lots: this plan, or one that was made for that value.</param>
/// <param name="Value">Of that plan under the goal, on fresh futures.</param>
internal sealed record PlanAtExtreme(int[] Plan, double Value);

/// <param name="Effects">By doubt, in the scenario's order.</param>
/// <param name="Replanned">For the doubt with the greatest effect: the plans for its two ends.</param>
internal sealed record Sensitivities(ParameterEffect[] Effects, PlanAtExtreme[]? Replanned) : IStageRecord
{
    public static string Key => "sensitivity";

    public int Greatest =>
        Effects.Index().MaxBy(effect => Math.Abs(effect.Item.ValueAtHigh - effect.Item.ValueAtLow)).Index;
}

/// <summary>
/// Where parameters are not known: finds the one that the outcome depends on most, then plans for each end of it.
/// </summary>
internal sealed class SensitivityStage(ConservationRun run) : Stage<PlanAtExtreme?[]>("sensitivity")
{
    private const int MostFutures = 200;

    private readonly List<(int Species, Doubt Doubt)> doubts =
    [
        .. run.Config.Scenario.Species.SelectMany(
            (species, i) => (species.Model as UncertainModel)?.Doubts.Select(doubt => (i, doubt)) ?? []
        ),
    ];

    public override RunState Begin(RunState state, Stops stops) =>
        run.Config.Sampling.Validation.Count == 0 || stops.Measuring.IsCancellationRequested
            ? state
            : state with
            {
                Tasks = FanOutOf(state).Tasks,
            };

    public override string LabelOf(RunState state) => "validate";

    protected override PlanAtExtreme?[] Work(RunState state, int task, Stops stops) =>
        FanOutOf(state)
            .Work(task, (doubt, end) =>
                stops.Measuring.IsCancellationRequested ? null : Try(state, doubt, isHigh: end == 1, stops.Measuring)
            );

    protected override RunState Gather(RunState state, PlanAtExtreme?[][] outputs, Stops stops)
    {
        PlanAtExtreme[] ends = [.. outputs.SelectMany(output => output).OfType<PlanAtExtreme>()];
        if (ends.Length < outputs.Sum(output => output.Length))
        {
            return state with
            {
                Tasks = 0,
                Notes =
                [
                    .. state.Notes,
                    "Time ran out before the plan was tried at the ends of the parameters' ranges.",
                ],
            };
        }

        if (state.Find<Sensitivities>() is { } known)
        {
            return state.With(known with { Replanned = ends }) with { Tasks = 0 };
        }

        var effects = doubts.Zip(ends.Chunk(2), (one, pair) =>
            new ParameterEffect(one.Doubt.Parameter, one.Doubt.Low, one.Doubt.High, pair[0].Value, pair[1].Value)
            {
                Species = run.Config.Scenario.Species[one.Species].Name is { Length: > 0 } name ? name : null,
            }
        );
        state = state.With(new Sensitivities([.. effects], null));
        return state with { Tasks = FanOutOf(state).Tasks };
    }

    private FanOut FanOutOf(RunState state) =>
        new(doubts.Select((_, doubt) => (state.Find<Sensitivities>()?.Greatest ?? doubt) == doubt ? 2 : 0));

    private PlanAtExtreme? Try(RunState state, int place, bool isHigh, CancellationToken stop)
    {
        var (changed, doubt) = doubts[place];
        var scenario = run.Config.Scenario;
        var atEnd = isHigh ? doubt.AtHigh : doubt.AtLow;
        var species = scenario.Species.Select(
            (one, i) => one with { Model = i == changed ? atEnd : (one.Model as UncertainModel)?.Central ?? one.Model }
        );
        var whatIf = new Answer(run.For(scenario with { Species = [.. species], Cascades = null }), state);
        var plan = state.Find<Sensitivities>() is null
            ? whatIf.Plan
            : QuickPlan.Find(whatIf.StatedProblem, whatIf.Plan, stop);
        return whatIf.Against(plan, MostFutures, stop) is { } outcomes
            ? new PlanAtExtreme(plan, outcomes.Value(0).Mean)
            : null;
    }
}
