using Foothold.Core;

namespace Foothold.Runs.Pipeline;

/// <summary>A stage of a run, as <see cref="StageSequence"/> sees it.</summary>
internal interface IStage
{
    string Name { get; }

    RunState Begin(RunState state, Stops stops);

    byte[] Work(RunState state, int task, Stops stops);

    RunState Gather(RunState state, IReadOnlyList<byte[]> outputs, Stops stops);

    RunState Salvage(RunState state);

    string LabelOf(RunState state);
}

/// <summary>
/// One or more rounds of the same kind of work. A stage keeps nothing between calls but what is in the state.
/// </summary>
/// <typeparam name="TOutput">What one task of the fan-out leaves for the fan-in.</typeparam>
/// <param name="name">Stored in the state, so it never changes.</param>
internal abstract class Stage<TOutput>(string name) : IStage
{
    public string Name => name;

    /// <param name="state">As the stages before left it, with no tasks.</param>
    /// <returns>
    /// The state with the tasks of the first round; or with none, if this run does without the stage.
    /// </returns>
    public abstract RunState Begin(RunState state, Stops stops);

    /// <summary>After a failure: does the least that gives the run an answer, if this stage can.</summary>
    public virtual RunState Salvage(RunState state) => state;

    /// <summary>See <see cref="RunProgress.Stage"/>.</summary>
    public virtual string LabelOf(RunState state) => Name;

    byte[] IStage.Work(RunState state, int task, Stops stops) => StoredJson.Write(Work(state, task, stops));

    RunState IStage.Gather(RunState state, IReadOnlyList<byte[]> outputs, Stops stops) =>
        Gather(state, outputs.Select(StoredJson.Read<TOutput>).ToArray(), stops);

    protected abstract TOutput Work(RunState state, int task, Stops stops);

    /// <returns>The state with the tasks of another round; or with none, if the stage is over.</returns>
    protected abstract RunState Gather(RunState state, TOutput[] outputs, Stops stops);
}
