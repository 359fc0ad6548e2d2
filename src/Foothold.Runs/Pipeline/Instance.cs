using Foothold.Formats.Inputs;

namespace Foothold.Runs.Pipeline;

/// <summary>A landscape or a stochastic program, read and checked. Safe to share between runs and threads.</summary>
internal abstract class Instance
{
    /// <summary>Every file that was read.</summary>
    public abstract IReadOnlyList<InputFile> Inputs { get; }

    /// <summary>Says how large a run with these options would be.</summary>
    /// <exception cref="InputException">The options are wrong, or do not fit this instance.</exception>
    public abstract RunSize Check(RunOptions options);

    /// <exception cref="InputException">As <see cref="Check"/>.</exception>
    public abstract StageSequence Stages(RunOptions options, RunContext context);
}

/// <param name="Samples">Over all replicates.</param>
/// <param name="Solves">The number of budgets or replicates.</param>
/// <param name="TimeLimit">Seconds.</param>
internal sealed record RunSize(
    int Patches,
    int Samples,
    int Horizon,
    int ValidationSamples,
    int Solves,
    double TimeLimit
);
