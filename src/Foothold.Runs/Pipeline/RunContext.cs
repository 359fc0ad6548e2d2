using Foothold.Runs.Storage;

namespace Foothold.Runs.Pipeline;

/// <summary>What a host gives the steps of one run.</summary>
/// <param name="CacheKey">Sets this run's entries in <paramref name="Cache"/> apart from every other's.</param>
internal sealed record RunContext(
    IRunStore Store,
    DateTimeOffset Started,
    TimeProvider Clock,
    StepCache Cache,
    string CacheKey
)
{
    /// <summary>How long one step may compute, on a host that takes its workers back. Null for no limit.</summary>
    public TimeSpan? StepLimit { get; init; }

    public Machine Machine { get; init; } = Machine.Here(1);

    public double Seconds() => Math.Round((Clock.GetUtcNow() - Started).TotalSeconds, 3);
}
