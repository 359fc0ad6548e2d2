using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>When a step must stop. Solving ends before the time limit, to leave time for validating and writing.</summary>
internal sealed class Stops : IDisposable
{
    // Lets a very short limit still draw its samples and validate on some.
    private const double Overtime = 0.5;

    // What each task of sampling or validation may still take after a cancellation.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2);
    private readonly CancellationToken cancelled;
    private readonly CancellationTokenSource solving;
    private readonly CancellationTokenSource finishing;
    private readonly CancellationTokenRegistration registration;

    public Stops(RunContext context, double timeLimit, CancellationToken cancelled)
    {
        this.cancelled = cancelled;
        var left = timeLimit - context.Seconds();
        solving = After(left - Math.Min(0.1 * timeLimit, 10));
        finishing = After(left + Overtime);
        registration = cancelled.Register(() =>
        {
            solving.Cancel();
            finishing.CancelAfter(Grace);
        });

        CancellationTokenSource After(double seconds) => new(TimeSpan.FromSeconds(Math.Max(0, seconds)), context.Clock);
    }

    public CancellationToken Solving => solving.Token;

    public CancellationToken Finishing => finishing.Token;

    /// <summary>Why the steps were stopped, given that they were.</summary>
    public string Reason => cancelled.IsCancellationRequested ? StopReasons.Cancelled : StopReasons.TimeLimit;

    public void Dispose()
    {
        registration.Dispose();
        solving.Dispose();
        finishing.Dispose();
    }
}
