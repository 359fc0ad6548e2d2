using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Most">Of each species' uncertain parameters.</param>
internal sealed record FewerDraws(int Most) : IStageRecord
{
    public static string Key => "draws";
}

/// <summary>Each draw of uncertain parameters has tables of its own. This keeps those that there is room for.</summary>
internal sealed class DrawsStage(ConservationRun run) : InstantStage("draws")
{
    public override RunState Begin(RunState state, Stops stops)
    {
        var config = run.Config;
        var footprint = run.Instance.Footprint;
        var inMemory = footprint.DrawsWithin(run.Context.Machine.Bytes, config.Scenario.Horizon);

        // A number of samples names those very cascades, and lays out no more tables than they meet.
        var inTime = config.Scenario.AutoSamples ? footprint.DrawsWithin(config.Settings.TimeLimit) : footprint.Draws;
        var draws = Math.Min(inMemory, inTime);
        if (draws == footprint.Draws)
        {
            return state;
        }

        var note =
            $"To fit the {(draws == inMemory ? "memory" : "time limit")}, {draws} draws stand for the uncertain "
            + $"parameters, and not {footprint.Draws}. The intervals allow for that.";
        return state.With(new FewerDraws(draws)) with { Notes = [.. state.Notes, note] };
    }
}
