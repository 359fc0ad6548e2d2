using System.Text.Json;
using Foothold.Core;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Stochastic;
using Foothold.Formats.Smps;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Stochastic;

/// <summary>Solves a stochastic program.</summary>
internal sealed class StochasticSolveStage(StochasticConfig config, RunContext context) : SolveStage
{
    // Where only the iterations can close the gap, scenarios that share a subproblem close it sooner.
    private const int ClusterWithoutClosing = 10;

    public override RunState Begin(RunState state, Stops stops)
    {
        var settings = config.Settings;
        var count = config.Program.Probabilities.Count;
        var onlyIterates = settings.Solve.Method == Method.Dd && !config.Shape.CanClose;
        var size = settings.ClusterSize ?? (onlyIterates ? ClusterWithoutClosing : 1);
        var clusters = Clustering.Of(
            count,
            size,
            config.Seed,
            settings.Dissimilar && config.Program is SmpsProgram smps ? smps.Distance : null
        );
        state = state.With(new Layouts([new SampleLayout(clusters, 0, IsWhole: false)])) with
        {
            Samples = count,
            Notes = (config.Program as SmpsProgram)?.Notes ?? [],
        };
        return Schedule(state with { Solves = [LoopOf(state, 0, Deadline.None).Begin(null, double.PositiveInfinity)] });
    }

    protected override RunState Gather(RunState state, JsonElement?[][] outputs, Stops stops)
    {
        state = base.Gather(state, outputs, stops);
        return double.IsNegativeInfinity(state.Solves[0].Bound)
            ? throw new InputException(
                config.Program.Name,
                null,
                "The program is infeasible: no first stage suits every scenario.",
                "Check its rows and bounds."
            )
            : state;
    }

    protected override SolveLoop LoopOf(RunState state, int solve, Deadline deadline)
    {
        var clusters = state.Get<Layouts>().Solves[solve].Clusters;
        var decomposition = new StochasticDecomposition(
            config.Program,
            config.Shape,
            clusters,
            config.Settings.Solve with
            {
                Deadline = deadline,
            }
        );
        return new SolveLoop(decomposition, config.Settings.Solve, context.Seconds);
    }
}
