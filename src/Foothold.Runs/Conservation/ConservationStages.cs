using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The stages of a conservation run. Each decides for itself whether a run needs it.</summary>
internal sealed class ConservationStages(ConservationRun asRead) : StageSequence
{
    private ConservationRun? fitted;

    public override double WindUpSeconds => asRead.Config.WindUpSeconds;

    public override IReadOnlyList<string> PlanIn(RunState state)
    {
        var config = RunFor(state).Config;
        var lots = state.Solves.ElementAtOrDefault(state.Chosen)?.Best?.Point.Indices
            ?? state.Find<GoalSolves>()?.Solves[0].Best.Lots
            ?? state.Find<ConsensusSolves>()?.Solves[0].Best
            ?? state.Find<Replanned>()?.Lots;
        return new PlanNames(
            config.Scenario,
            config.Offers,
            config.MarketOf(state.Chosen).ParcelsOf(lots ?? [])
        ).Parcels;
    }

    protected override IReadOnlyList<IStage> StagesFor(RunState state)
    {
        var run = RunFor(state);
        return
        [
            new FitStage(run),
            new ReplanStage(run),
            new GoalStage(run),
            new ConsensusStage(run),
            new MeasureStage(run),
            new SampleStage(run),
            new CascadeSolveStage(run),
            new SweepStage(run),
            new SelectStage(run),
            new SpeciesStage(run),
            new WaitingStage(run),
            new SensitivityStage(run),
            new AlternativesStage(run),
            new ValidateStage(run),
        ];
    }

    protected override bool TryPublish(RunState state)
    {
        if (state.Solves.Count == 0)
        {
            return false;
        }

        var run = RunFor(state);
        run.Context.Publish(new ResultBuilder(run.Config, state).Render(run.Context.Seconds()));
        return true;
    }

    protected override RunProgress ProgressOf(RunState state, string label)
    {
        if (state.Find<GoalSolves>()?.InView() is { History: [.., var last] })
        {
            return new RunProgress(label, last.Iteration, last.Value, last.Bound, last.Gap) { TrueGap = last.TrueGap };
        }

        var earlier = state.Find<ConsensusSolves>()?.InView(state.Chosen);
        var solve = state.SolveInView();
        var iterations = (earlier?.Iterations ?? 0) + (solve?.Iterations ?? 0);
        if (earlier is { History: [.., var row] } && (solve is null || earlier.Evidence is not null))
        {
            return new RunProgress(label, iterations, row.Value, row.Bound, row.Gap) { TrueGap = row.TrueGap };
        }

        return new RunProgress(label, iterations, solve?.Best?.Value, solve?.Bound, solve?.Gap());
    }

    private ConservationRun RunFor(RunState state) =>
        state.Find<Fits>() is { } fits ? fitted ??= asRead.With(fits.BySpecies) : asRead;
}
