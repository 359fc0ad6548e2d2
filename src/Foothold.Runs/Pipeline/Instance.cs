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
)
{
    /// <summary>About the least memory that the run can do with.</summary>
    public double Bytes { get; init; }

    /// <summary>What would make it smaller, as a sentence with no full stop.</summary>
    public string Cure { get; init; } = "Use a smaller problem";

    /// <summary>Null if the run fits.</summary>
    /// <param name="owner">Completes "and ... 2,048 MB".</param>
    /// <param name="otherCure">Completes "or".</param>
    public InputProblem? ProblemWithin(long bytes, string owner, string otherCure) =>
        Bytes <= bytes
            ? null
            : new(
                "memory",
                null,
                $"This run needs about {Bytes / (1 << 20):N0} MB, and {owner} {bytes >> 20:N0} MB.",
                $"{Cure}, or {otherCure}."
            );
}
