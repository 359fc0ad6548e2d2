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
        if (!run.Config.Spending.IsSweep)
        {
            return state;
        }

        // Plans for all futures were not chosen by their training values, and must not be swapped by them.
        Solution[] all = [.. state.Solutions()];
        for (var i = all.Length - 2; i >= 0 && !run.Config.SeeksExpectation; i--)
        {
            var cheaper = all[i + 1];
            all[i] =
                cheaper.Value > all[i].Value
                    ? all[i] with
                    {
                        Plan = cheaper.Plan,
                        Value = cheaper.Value,
                        BestFoundAt = cheaper.BestFoundAt,
                    }
                    : all[i];
        }

        var bound = double.PositiveInfinity;
        for (var i = 0; i < all.Length; i++)
        {
            bound = Math.Max(all[i].Value, Math.Min(bound, all[i].Bound));
            all[i] = all[i] with { Bound = bound };
        }

        return state.WithSolutions(all);
    }
}
