using Foothold.Core.Cascades;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Samples">How many chose among the replicates' plans.</param>
/// <param name="ReferenceValues">The first replicate's plan, valued on the samples of each.</param>
internal sealed record Selection(int Samples, double[] ReferenceValues) : IStageRecord
{
    public static string Key => "selection";
}

/// <summary>Chooses the best of the replicates' plans, on samples that neither they nor validation use.</summary>
internal sealed class SelectStage(ConservationRun run) : Stage<double[][]>("select")
{
    public override RunState Begin(RunState state, Stops stops) =>
        run.Config.IsSweep || state.Solves.Count == 1
            ? state
            : state with
            {
                Tasks = run.Config.Selection.Tasks(SampleRange.FreshPerTask),
            };

    protected override double[][] Work(RunState state, int task, Stops stops) =>
        run.Score(
            run.BestPlans(state),
            SamplePurpose.Selection,
            run.Config.Selection.Share(task, state.Tasks),
            stops.Finishing
        );

    protected override RunState Gather(RunState state, double[][][] outputs, Stops stops)
    {
        var scores = SampleRange.Join(outputs);
        var reference = ConservationRun.BestOf(state.Solves[0]).Point.Indices;
        double[] values = [.. state.Solves.Select((_, solve) => run.TrainingValue(state, solve, reference))];
        var chosen = scores.Index().MaxBy(plan => plan.Item.Sum()).Index;
        return state.With(new Selection(scores[0].Length, values)) with { Tasks = 0, Chosen = chosen };
    }
}
