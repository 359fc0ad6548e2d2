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

    public double Seconds() => Math.Round((Clock.GetUtcNow() - Started).TotalSeconds, 3);

    /// <summary>Writes a run's outputs, and removes any other that an earlier run left in their place.</summary>
    public void Publish(IReadOnlyList<(string Name, byte[] Content)> files)
    {
        if (Store.Read(OutputFiles.Result) is not null)
        {
            foreach (var stale in OutputFiles.OtherThan(files.Select(file => file.Name)))
            {
                Store.Delete(stale);
            }
        }

        foreach (var (name, content) in files)
        {
            Store.Write(name, content);
        }
    }
}
