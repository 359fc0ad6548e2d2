using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// Lets a sweep's solves, which go from the largest budget down, learn from each other: a smaller budget's plan serves
/// every larger one, and a larger budget's bound holds for every smaller one.
/// </summary>
internal sealed class SweepStage(ConservationRun run) : InstantStage("sweep")
{
    public override RunState Begin(RunState state, Stops stops)
    {
        if (!run.Config.IsSweep)
        {
            return state;
        }

        // Plans for all futures were not chosen by their training values, and must not be swapped by them.
        var solves = state.Solves.ToArray();
        for (var i = solves.Length - 2; i >= 0 && !run.Config.SeeksExpectation; i--)
        {
            solves[i] = WithPlanIfBetter(solves[i], solves[i + 1]);
        }

        for (var i = 1; i < solves.Length; i++)
        {
            solves[i] = solves[i].Improve(null, solves[i - 1].Bound, 0);
        }

        return state with
        {
            Solves = solves,
        };
    }

    private static SolveState WithPlanIfBetter(SolveState larger, SolveState smaller) =>
        smaller.Best is { } cheaper && cheaper.Value > larger.Best?.Value
            ? larger with
            {
                Best = cheaper,
                BestFoundAt = smaller.BestFoundAt,
                Bound = Math.Max(larger.Bound, cheaper.Value),
            }
            : larger;
}
