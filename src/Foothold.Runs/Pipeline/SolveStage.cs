using System.Text.Json;
using Foothold.Core;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;

namespace Foothold.Runs.Pipeline;

/// <summary>How each solve's samples are divided into clusters.</summary>
internal sealed record Layouts(IReadOnlyList<SampleLayout> Solves) : IStageRecord
{
    public static string Key => "layouts";
}

/// <summary>
/// Moves all of a run's solves through their <see cref="SolveLoop"/>s, with their parts in one fan-out.
/// </summary>
internal abstract class SolveStage() : Stage<JsonElement?[]>(Named)
{
    public const string Named = "solve";

    /// <summary>The other solves wait until the first has started, to inherit its cuts.</summary>
    protected virtual bool FirstLeads => false;

    public override string LabelOf(RunState state) => $"{state.SolveInView()?.Phase}".ToLowerInvariant();

    protected abstract SolveLoop LoopOf(RunState state, int solve, Deadline deadline);

    /// <summary>The state with the tasks of its next round; none when every solve is done.</summary>
    protected RunState Schedule(RunState state) => state with { Tasks = FanOutOf(state).Tasks };

    protected override JsonElement?[] Work(RunState state, int task, Stops stops)
    {
        var fanOut = FanOutOf(state);
        return fanOut.Work(task, WorkOn);

        JsonElement? WorkOn(int solve, int part)
        {
            using var slice = stops.Slice(fanOut.MostPartsPerTask);
            return LoopOf(state, solve, slice.Deadline).Work(state.Solves[solve], part, slice.Stop);
        }
    }

    protected override RunState Gather(RunState state, JsonElement?[][] outputs, Stops stops)
    {
        var solves = state.Solves.ToArray();
        var bySolve = FanOutOf(state).BySolve(outputs);
        foreach (var parts in bySolve)
        {
            using var slice = stops.Slice(bySolve.Count);
            var loop = LoopOf(state, parts.Key, slice.Deadline);
            var next = loop.Gather(solves[parts.Key], [.. parts], slice.Stop, stops.Solving);
            solves[parts.Key] = next.StopReason == StopReasons.TimeLimit ? next.Finish(stops.Reason) : next;
        }

        return Schedule(state with { Solves = solves });
    }

    private FanOut FanOutOf(RunState state)
    {
        var atWork = FirstLeads && state.Solves[0].Phase == Phase.Start ? 1 : state.Solves.Count;
        return new FanOut(state.Solves.Take(atWork).Select(solve => solve.Parts));
    }
}
