using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The stages of a conservation run. Each decides for itself whether a run needs it.</summary>
internal sealed class ConservationStages(ConservationRun run) : StageSequence
{
    public override double WindUpSeconds => run.Config.WindUpSeconds;

    protected override IReadOnlyList<IStage> Stages { get; } =
    [
        new ConsensusStage(run),
        new MeasureStage(run),
        new SampleStage(run),
        new CascadeSolveStage(run),
        new SweepStage(run),
        new SelectStage(run),
        new ValidateStage(run),
    ];

    protected override bool TryPublish(RunState state)
    {
        if (state.Solves.Count == 0)
        {
            return false;
        }

        run.Context.Publish(new ResultBuilder(run.Config, state).Render(run.Context.Seconds()));
        return true;
    }

    protected override RunProgress ProgressOf(RunState state, string label)
    {
        var earlier = state.Find<ConsensusSolves>()?.InView(state.Chosen);
        var solve = state.SolveInView();
        var iterations = (earlier?.Iterations ?? 0) + (solve?.Iterations ?? 0);
        if (earlier is { History: [.., var row] } && (solve is null || earlier.Evidence is not null))
        {
            return new RunProgress(label, iterations, row.Value, row.Bound, row.Gap) { TrueGap = row.TrueGap };
        }

        return new RunProgress(label, iterations, solve?.Best?.Value, solve?.Bound, solve?.Gap());
    }
}
