using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>Takes a run through its stages in order, and then publishes it. Keeps no state between calls.</summary>
internal abstract class StageSequence
{
    public virtual WindUp WindUpOf(RunState state) => WindUp.None;

    public RunState Begin(Stops stops) => Advance(RunState.Empty, next: 0, stops);

    public byte[] Work(RunState state, int task, Stops stops) =>
        StagesFor(state)[PlaceOf(state)].Work(state, task, stops);

    /// <summary>The next state. Before it returns one that is done, it has published the results.</summary>
    public RunState Gather(RunState state, IReadOnlyList<byte[]> outputs, Stops stops)
    {
        var place = PlaceOf(state);
        return Advance(StagesFor(state)[place].Gather(state, outputs, stops), place + 1, stops);
    }

    /// <summary>Publishes the best that a state holds, as a failed run. Null if it holds nothing.</summary>
    public RunProgress? Salvage(RunState state, string note)
    {
        foreach (var stage in StagesFor(state).Skip(PlaceOf(state)))
        {
            state = stage.Salvage(state);
        }

        return Publish(state with { EndReason = StopReasons.Failed, Notes = [.. state.Notes, note] })?.Progress;
    }

    /// <summary>
    /// Brings what an earlier release stored to this one's stages. It may leave a stage with no tasks.
    /// </summary>
    public virtual RunState Migrate(RunState state) => state;

    /// <summary>The next state with work to do, for one that was migrated.</summary>
    public RunState Continue(RunState state, Stops stops) => Advance(state, PlaceOf(state) + 1, stops);

    /// <summary>The parcels of the best plan that a state holds. None for a stochastic program.</summary>
    public virtual IReadOnlyList<string> PlanIn(RunState state) => [];

    public RunState WithProgress(RunState state)
    {
        var label = state.IsDone ? RunState.Done : StagesFor(state)[PlaceOf(state)].LabelOf(state);
        return state with { Progress = ProgressOf(state, label) };
    }

    /// <summary>
    /// Always the same stages, in order. What they work on may depend on what earlier ones have left.
    /// </summary>
    protected abstract IReadOnlyList<IStage> StagesFor(RunState state);

    /// <summary>Writes the results.</summary>
    /// <returns>The state with their figures as its progress. Null if it holds no answer.</returns>
    protected abstract RunState? Publish(RunState state);

    /// <summary>What to throw when all stages are over and there is no answer.</summary>
    protected virtual Exception NoAnswer(RunState state) => new InvalidDataException("The run's state holds no plan.");

    /// <summary>In the user's figures, which may differ in sign from the solver's.</summary>
    protected abstract RunProgress ProgressOf(RunState state, string label);

    private int PlaceOf(RunState state)
    {
        var place = StagesFor(state).ToList().FindIndex(stage => stage.Name == state.Stage);
        return place >= 0
            ? place
            : throw new InvalidDataException(
                $"The run is at a stage, {state.Stage}, that this release lacks. Upgrade Foothold."
            );
    }

    private RunState Advance(RunState state, int next, Stops stops)
    {
        for (; state.Tasks == 0 && next < StagesFor(state).Count; next++)
        {
            state = StagesFor(state)[next].Begin(state with { Stage = StagesFor(state)[next].Name }, stops);
        }

        if (state.Tasks > 0)
        {
            return WithProgress(state);
        }

        var published = Publish(state) ?? throw NoAnswer(state);
        return published with { Stage = RunState.Done, Records = StageRecords.None };
    }
}
