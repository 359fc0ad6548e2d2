using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The stages of a conservation run. Each decides for itself whether a run needs it.</summary>
internal sealed class ConservationStages(ConservationRun asRead) : StageSequence
{
    private ConservationRun? fitted;
    private ConservationRun? reduced;

    public override WindUp WindUpOf(RunState state) =>
        (state.Find<PassCost>() ?? PassCost.Guess(RunFor(state))).WindUpOf(RunFor(state));

    public override IReadOnlyList<string> PlanIn(RunState state)
    {
        var config = RunFor(state).Config;
        var lots = state.Solutions().ElementAtOrDefault(state.Chosen)?.Plan ?? [];
        return new PlanNames(
            config.Scenario,
            config.Spending.Offers,
            config.Spending.MarketOf(state.Chosen).ParcelsOf(lots)
        ).Parcels;
    }

    public override RunState Migrate(RunState state) => EarlierStates.Migrate(RunFor(state), state);

    protected override IReadOnlyList<IStage> StagesFor(RunState state)
    {
        var run = RunFor(state);
        return
        [
            new FitStage(run),
            new DrawsStage(run),
            new ReplanStage(run),
            new ConsensusStage(run),
            new MeasureStage(run),
            new SampleStage(run),
            new CascadeSolveStage(run),
            new LeastCostStage(run),
            new SweepStage(run),
            new SelectStage(run),
            new SpeciesStage(run),
            new WaitingStage(run),
            new SensitivityStage(run),
            new AlternativesStage(run),
            new ValidateStage(run),
        ];
    }

    protected override RunState? Publish(RunState state)
    {
        if (state.Samples == 0 || state.Solutions() is [])
        {
            return null;
        }

        var run = RunFor(state);
        var builder = new ResultBuilder(run, state);
        var result = builder.Build();
        run.Context.Store.Publish(builder.Render(result));
        var isCancelled = result.StopReason == StopReasons.Cancelled;
        return state with
        {
            Progress = builder.ProgressOf(result),
            EndReason = result.StopReason,
            Failure = isCancelled ? null : result.Shortfall,
        };
    }

    protected override RunProgress ProgressOf(RunState state, string label)
    {
        // The first solve that is still at work, or else the chosen one.
        var solutions = state.Solutions();
        return (
            Array.Find(solutions, one => one.StopReason is null) ?? solutions.ElementAtOrDefault(state.Chosen)
        ) switch
        {
            { History: [.., var row] } one => new(label, one.Iterations, row.Value, row.Bound, row.Gap)
            {
                TrueGap = row.TrueGap,
            },
            { } one when state.Samples > 0 => new(
                label,
                0,
                one.Value,
                one.Bound,
                IterationRecord.GapBetween(one.Value, one.Bound)
            ),
            _ => new(label, 0, null, null, null),
        };
    }

    private ConservationRun RunFor(RunState state)
    {
        var run = state.Find<Fits>() is { } fits ? fitted ??= asRead.With(fits.BySpecies) : asRead;
        return state.Find<FewerDraws>() is { } draws ? reduced ??= run.WithDraws(draws.Most) : run;
    }
}
