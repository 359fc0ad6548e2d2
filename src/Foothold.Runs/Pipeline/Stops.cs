using Foothold.Core;
using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>When a step must stop. Each stage ends in time to leave some for the next.</summary>
internal sealed class Stops : IDisposable
{
    // Starting a process takes most of a limit of a second or two, so such a run may go over by this many seconds.
    private const double Overtime = 0.5;
    private const double ShortRun = 2.5;

    // What each task of sampling or validation may still take after a cancellation.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2);
    private readonly CancellationToken cancelled;
    private readonly CancellationTokenSource sampling;
    private readonly CancellationTokenSource solving;
    private readonly CancellationTokenSource finishing;
    private readonly CancellationTokenRegistration registration;

    public Stops(RunContext context, double timeLimit, CancellationToken cancelled)
    {
        this.cancelled = cancelled;
        var (now, soonest) = (context.Seconds(), Soonest(timeLimit));
        sampling = At(Math.Max(soonest, 0.75 * timeLimit));
        solving = At(EndOfSolving(timeLimit));
        finishing = At(Math.Max(soonest, timeLimit) + Overtime);
        registration = cancelled.Register(() =>
        {
            solving.Cancel();
            sampling.CancelAfter(Grace);
            finishing.CancelAfter(Grace);
        });

        CancellationTokenSource At(double seconds) => new(TimeSpan.FromSeconds(Math.Max(0, seconds - now)), context.Clock);
    }

    public CancellationToken Sampling => sampling.Token;

    public CancellationToken Solving => solving.Token;

    public CancellationToken Finishing => finishing.Token;

    /// <summary>Why the steps were stopped, given that they were.</summary>
    public string Reason => cancelled.IsCancellationRequested ? StopReasons.Cancelled : StopReasons.TimeLimit;

    /// <summary>A run's settings, with the moment at which <see cref="Solving"/> strikes.</summary>
    public static SolveSettings Timed(RunSettings settings, RunContext context)
    {
        var end = EndOfSolving(settings.TimeLimit);
        return settings.Solve with { Deadline = new Deadline(() => end - context.Seconds(), settings.TimeLimit - end) };
    }

    public void Dispose()
    {
        registration.Dispose();
        sampling.Dispose();
        solving.Dispose();
        finishing.Dispose();
    }

    private static double Soonest(double timeLimit) => Math.Min(timeLimit + Overtime, ShortRun);

    private static double EndOfSolving(double timeLimit) => Math.Max(Soonest(timeLimit), timeLimit - Math.Min(0.1 * timeLimit, 10));
}
