using Foothold.Core;
using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>Tells a step when it must stop: at the run's <see cref="Deadlines"/>, or on a cancellation.</summary>
internal sealed class Stops : IDisposable
{
    // What each task after the solving may still take after a cancellation, and each of a forecast.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.2);
    private static readonly TimeSpan ForecastGrace = TimeSpan.FromSeconds(1);

    private readonly RunContext context;
    private readonly Deadline deadline;
    private readonly CancellationToken cancelled;
    private readonly List<CancellationTokenSource> sources = [];
    private readonly List<CancellationTokenRegistration> registrations = [];

    public Stops(RunContext context, double timeLimit, WindUp windUp, CancellationToken cancelled)
    {
        this.context = context;
        this.cancelled = cancelled;
        var ends = Deadlines.Of(timeLimit, windUp);
        var now = context.Seconds();
        var stepEnd = now + (context.StepLimit?.TotalSeconds ?? double.PositiveInfinity);
        deadline = new Deadline(() => ends.Solved - context.Seconds(), timeLimit - ends.Solved);
        Sampling = At(Math.Min(stepEnd, ends.Sampled), Grace);
        Solving = At(ends.Solved, TimeSpan.Zero);
        Racing = At(Math.Min(stepEnd, ends.Raced), Grace / 2);
        Measuring = At(Math.Min(stepEnd, ends.Measured), Grace);
        Finishing = At(Math.Min(stepEnd, ends.Finished), Grace);
        Forecasting = At(Math.Min(stepEnd, ends.Forecast), ForecastGrace);

        CancellationToken At(double seconds, TimeSpan grace)
        {
            var source = new CancellationTokenSource(TimeSpan.FromSeconds(Math.Max(0, seconds - now)), context.Clock);
            sources.Add(source);
            registrations.Add(
                cancelled.Register(grace == TimeSpan.Zero ? source.Cancel : () => source.CancelAfter(grace))
            );
            return source.Token;
        }
    }

    public CancellationToken Sampling { get; }

    /// <summary>The run's solving is over. The solving itself stops at the end of a <see cref="Slice"/>.</summary>
    public CancellationToken Solving { get; }

    public CancellationToken Racing { get; }

    public CancellationToken Measuring { get; }

    public CancellationToken Finishing { get; }

    public CancellationToken Forecasting { get; }

    /// <summary>Why the steps were stopped, given that they were.</summary>
    public string Reason => cancelled.IsCancellationRequested ? StopReasons.Cancelled : StopReasons.TimeLimit;

    /// <summary>The time for one of the pieces of solving that this step does in turn.</summary>
    public TimeSlice Slice(int pieces) => new(context, deadline, context.StepLimit / pieces, Solving);

    public void Dispose()
    {
        registrations.ForEach(registration => registration.Dispose());
        sources.ForEach(source => source.Dispose());
    }
}
