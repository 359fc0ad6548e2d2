using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Moves all of a run's solves by consensus on by one round, with their tasks in one fan-out.</summary>
internal sealed class ConsensusStage(SolveInputs inputs, ConservationConfig config, RunContext context)
{
    public RunState Begin()
    {
        List<ConsensusState> solves = [];
        List<string> notes = [];
        for (var solve = 0; solve < config.Solves; solve++)
        {
            var begun = LoopOf(solve).Begin();
            var (obvious, note) = ObviousAnswer.Find(config.Scenario.Landscape, config.MarketOf(solve));
            solves.Add(obvious is null ? begun : begun.Settle(obvious));
            notes.AddRange(solve == 0 && note is not null ? [note] : []);
        }

        return Schedule(RunState.Starting(Stage.Consensus, 0) with { Notes = notes }, solves);
    }

    public TaskOutput Work(RunState state, int task, Stops stops)
    {
        var outputs = FanOutOf(state.ConsensusSolves).Work(task, (solve, part) =>
        {
            var worker = new ConsensusWorker(
                inputs.SpaceOf(solve), inputs.SupplyOf(solve), inputs.Settings, () => inputs.ReplicatesOf(solve));
            return worker.Work(state.ConsensusSolves[solve], part, stops.Solving);
        });
        return new TaskOutput { Consensus = outputs };
    }

    /// <returns>A state with no tasks once every solve has stopped.</returns>
    public RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops)
    {
        var results = FanOutOf(state.ConsensusSolves).BySolve(outputs.SelectMany(output => output.Consensus ?? []));
        var isStopped = stops.Solving.IsCancellationRequested;
        var solves = state.ConsensusSolves
            .Select((solve, i) => results.Contains(i) ? LoopOf(i).Gather(solve, [.. results[i]], isStopped) : solve)
            .Select(solve => solve.StopReason == StopReasons.TimeLimit ? solve.Finish(stops.Reason) : solve);
        return Schedule(state, [.. solves]);
    }

    private static FanOut FanOutOf(IEnumerable<ConsensusState> solves) => new(solves.Select(solve => solve.Tasks.Length));

    private static RunState Schedule(RunState state, List<ConsensusState> solves) =>
        state with { Consensus = solves, Tasks = FanOutOf(solves).Tasks };

    private ConsensusLoop LoopOf(int solve) =>
        new(inputs.SpaceOf(solve), inputs.SupplyOf(solve), inputs.Settings, context.Seconds);
}
