using Foothold.Formats.Inputs;

namespace Foothold.Runs.Pipeline;

/// <summary>What a run is to answer, read and checked. Safe to share between runs and threads.</summary>
internal abstract class Instance
{
    /// <summary>Every file that was read.</summary>
    public abstract IReadOnlyList<InputFile> Inputs { get; }

    /// <summary>Says how large a run with these options would be.</summary>
    /// <exception cref="InputException">The options are wrong, or do not fit this question.</exception>
    public abstract RunSize Check(RunOptions options);

    /// <exception cref="InputException">As <see cref="Check"/>.</exception>
    public abstract IStudy Study(RunOptions options, RunContext context);
}

/// <param name="Samples">Over all replicates.</param>
/// <param name="Solves">The number of budgets or replicates.</param>
/// <param name="TimeLimit">Seconds.</param>
internal sealed record RunSize(int Patches, int Samples, int Horizon, int ValidationSamples, int Solves, double TimeLimit);

/// <summary>The stages that answer one kind of question. Keeps no state between calls.</summary>
internal interface IStudy
{
    /// <summary>About how long the run needs after solving.</summary>
    double WindUpSeconds { get; }

    RunState Begin();

    TaskOutput Work(RunState state, int task, Stops stops);

    /// <summary>The next state. Before it returns one that is done, it has published the results.</summary>
    RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops);

    /// <summary>Publishes the best that a state holds, with no further work. False if it holds nothing.</summary>
    bool Salvage(RunState state);

    /// <summary>Turns the solver's figure, which is always maximised, into the user's.</summary>
    double Shown(double value);
}
