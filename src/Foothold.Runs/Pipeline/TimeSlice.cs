using Foothold.Core;

namespace Foothold.Runs.Pipeline;

/// <summary>
/// The time that one piece of solving has: until the run must stop, or until its share of the step's limit is spent.
/// </summary>
internal sealed class TimeSlice : IDisposable
{
    private readonly CancellationTokenSource? timer;
    private readonly CancellationTokenSource either;

    /// <param name="run">When the run's solving ends, which is when <paramref name="solving"/> strikes.</param>
    /// <param name="length">Null if only the run's limit applies.</param>
    public TimeSlice(RunContext context, Deadline run, TimeSpan? length, CancellationToken solving)
    {
        var end = context.Seconds() + (length?.TotalSeconds ?? double.PositiveInfinity);
        timer = length is { } limit ? new CancellationTokenSource(limit, context.Clock) : null;
        either = CancellationTokenSource.CreateLinkedTokenSource(solving, timer?.Token ?? CancellationToken.None);
        Deadline = run with { SecondsLeft = () => Math.Min(run.SecondsLeft(), end - context.Seconds()) };
    }

    public CancellationToken Stop => either.Token;

    public Deadline Deadline { get; }

    public void Dispose()
    {
        either.Dispose();
        timer?.Dispose();
    }
}
