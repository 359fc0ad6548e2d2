using Foothold.Core;
using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>When a step must stop. Each stage ends in time to leave some for the next.</summary>
internal sealed class Stops : IDisposable
{
    // Starting a process takes most of a limit of a second or two, so such a run may go over by this many seconds.
    private const double Overtime = 0.5;
    private const double ShortRun = 2.5;

    // Shares of the time to wind up: when measuring must end, and what is kept for writing the results.
    private const double MeasuringShare = 0.4;
    private const double WritingShare = 0.2;

    // What each task of sampling, measuring or validation may still take after a cancellation.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2);
    private readonly RunContext context;
    private readonly Deadline deadline;
    private readonly CancellationToken cancelled;
    private readonly CancellationTokenSource sampling;
    private readonly CancellationTokenSource solving;
    private readonly CancellationTokenSource measuring;
    private readonly CancellationTokenSource finishing;
    private readonly CancellationTokenRegistration registration;

    /// <param name="windUp">Seconds. See <see cref="StageSequence.WindUpSeconds"/>.</param>
    public Stops(RunContext context, double timeLimit, double windUp, CancellationToken cancelled)
    {
        this.context = context;
        this.cancelled = cancelled;
        var now = context.Seconds();
        var soonest = Soonest(timeLimit);
        var solved = EndOfSolving(timeLimit, windUp);
        var finished = Math.Max(solved, Math.Max(soonest, timeLimit) + Overtime - (WritingShare * windUp));
        var stepEnd = now + (context.StepLimit?.TotalSeconds ?? double.PositiveInfinity);
        var sampled = Math.Min(solved, Math.Max(soonest, 0.75 * timeLimit));
        var measured = solved + (MeasuringShare * (finished - solved));
        deadline = new Deadline(() => solved - context.Seconds(), timeLimit - solved);
        sampling = At(Math.Min(stepEnd, sampled));
        solving = At(solved);
        measuring = At(Math.Min(stepEnd, measured));
        finishing = At(Math.Min(stepEnd, finished));
        registration = cancelled.Register(() =>
        {
            solving.Cancel();
            sampling.CancelAfter(Grace);
            measuring.CancelAfter(Grace);
            finishing.CancelAfter(Grace);
        });

        CancellationTokenSource At(double seconds) =>
            new(TimeSpan.FromSeconds(Math.Max(0, seconds - now)), context.Clock);
    }

    public CancellationToken Sampling => sampling.Token;

    /// <summary>The run's solving is over. The solving itself stops at the end of a <see cref="Slice"/>.</summary>
    public CancellationToken Solving => solving.Token;

    public CancellationToken Measuring => measuring.Token;

    public CancellationToken Finishing => finishing.Token;

    /// <summary>Why the steps were stopped, given that they were.</summary>
    public string Reason => cancelled.IsCancellationRequested ? StopReasons.Cancelled : StopReasons.TimeLimit;

    /// <summary>The time for one of the pieces of solving that this step does in turn.</summary>
    public TimeSlice Slice(int pieces) => new(context, deadline, context.StepLimit / pieces, Solving);

    public void Dispose()
    {
        registration.Dispose();
        sampling.Dispose();
        solving.Dispose();
        measuring.Dispose();
        finishing.Dispose();
    }

    private static double Soonest(double timeLimit) => Math.Min(timeLimit + Overtime, ShortRun);

    private static double EndOfSolving(double timeLimit, double windUp)
    {
        var usual = Math.Min(0.1 * timeLimit, 10);
        return Math.Max(Soonest(timeLimit), timeLimit - Math.Max(usual, Math.Min(windUp, 0.3 * timeLimit)));
    }
}
