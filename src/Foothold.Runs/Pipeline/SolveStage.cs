using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>Moves all of a run's solves on by one round, with their parts in one fan-out.</summary>
/// <param name="firstLeads">The other solves wait until the first has started, to inherit its cuts.</param>
internal sealed class SolveStage(Func<int, SolveLoop> loopOf, bool firstLeads)
{
    /// <summary>The run's own reason: a solve that was cut short speaks for all.</summary>
    public static string StopReason(RunState state) =>
        state.Solves.Select(solve => solve.StopReason).FirstOrDefault(reason => reason is StopReasons.Cancelled or StopReasons.TimeLimit or StopReasons.Failed)
        ?? state.CutShort ?? state.Solves[state.Chosen].StopReason ?? StopReasons.Failed;

    /// <summary>The state with the tasks of its next round; none when every solve is done.</summary>
    public RunState Schedule(RunState state) => state with { Stage = Stage.Solve, Tasks = FanOutOf(state).Tasks };

    public TaskOutput Work(RunState state, int task, Stops stops) =>
        new(Parts: FanOutOf(state).Work(task, (solve, part) => loopOf(solve).Work(state.Solves[solve], part, stops.Solving)));

    public RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops)
    {
        var results = FanOutOf(state).BySolve(outputs.SelectMany(output => output.Parts ?? []));
        var solves = state.Solves
            .Select((solve, i) => results.Contains(i) ? loopOf(i).Gather(solve, [.. results[i]], stops.Solving) : solve)
            .Select(solve => solve.StopReason == StopReasons.TimeLimit ? solve.Finish(stops.Reason) : solve);
        return Schedule(state with { Solves = [.. solves] });
    }

    private FanOut FanOutOf(RunState state) =>
        new(state.Solves.Take(firstLeads && state.Solves[0].Phase == Phase.Start ? 1 : state.Solves.Count).Select(solve => solve.Parts));
}
