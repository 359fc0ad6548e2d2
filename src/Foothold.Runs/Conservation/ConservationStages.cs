using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The stages of a conservation run. Each decides for itself whether a run needs it.</summary>
internal sealed class ConservationStages(ConservationRun asRead) : StageSequence
{
    private ConservationRun? fitted;
    private ConservationRun? reduced;

    public override WindUp WindUpOf(RunState state)
    {
        var run = RunFor(state);
        var config = run.Config;
        var cost = state.Find<PassCost>() ?? PassCost.Guess(run);
        var futures = Math.Min(ValidateStage.FirstSamples, config.Validation.Count);
        var workers = Math.Min(ValidateStage.FirstTasks, run.Context.Machine.Workers);
        return new WindUp(
            config.WindUpSeconds,
            config.WritingSeconds,
            cost.SecondsFor(config.Solves > 1 ? 2 * futures : futures, run.Instance.Footprint.Draws, workers),
            HasLastRace: config.SeeksExpectation && config.Goal.IsPlain
        );
    }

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
            new DrawsStage(run),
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

    protected override RunState? Publish(RunState state)
    {
        if (state.Solves.Count == 0)
        {
            return null;
        }

        var run = RunFor(state);
        var builder = new ResultBuilder(run, state);
        var result = builder.Build();
        run.Context.Store.Publish(builder.Render(result));
        var isCancelled = result.StopReason == StopReasons.Cancelled;
        return state with { Progress = builder.ProgressOf(result), Failure = isCancelled ? null : result.Shortfall };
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

    private ConservationRun RunFor(RunState state)
    {
        var run = state.Find<Fits>() is { } fits ? fitted ??= asRead.With(fits.BySpecies) : asRead;
        return state.Find<FewerDraws>() is { } draws ? reduced ??= run.WithDraws(draws.Most) : run;
    }
}
