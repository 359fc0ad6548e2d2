using Foothold.Runs.Pipeline;
using Foothold.Service.Diagnostics;
using Foothold.Service.Runs;

namespace Foothold.Service.Orchestration;

/// <summary>
/// Follows a run's record while a step computes, as the Durable engine cannot stop an activity, and shows there that
/// the run is alive.
/// </summary>
internal sealed class RunWatch : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly CancellationTokenSource abandoned = new();
    private readonly PeriodicTimer timer = new(TimeSpan.FromSeconds(1));
    private readonly Task watching;
    private TimeSpan recordedSleep;

    public RunWatch(RunLedger ledger, RunRecord run, TimeProvider clock)
    {
        Clock = new AwakeClock(clock);
        Notice(run);
        watching = WatchAsync(ledger, run.Key, clock);
    }

    public AwakeClock Clock { get; }

    /// <summary>The step should wind up with what it has.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>The run has ended or is gone, and the step's work is not wanted.</summary>
    public CancellationToken Abandoned => abandoned.Token;

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await watching;
        Clock.Dispose();
        stop.Dispose();
        abandoned.Dispose();
    }

    private async Task WatchAsync(RunLedger ledger, RunKey key, TimeProvider clock)
    {
        // A step that ends as its process wakes still records the sleep, before the next step reads the time.
        var goesOn = true;
        while (goesOn)
        {
            goesOn = await timer.WaitForNextTickAsync();
            var slept = Clock.Slept() - recordedSleep;
            recordedSleep += slept;
            try
            {
                if (goesOn || slept > TimeSpan.Zero)
                {
                    Notice(await ledger.UpdateAsync(key, run => Update(run, clock.GetUtcNow(), slept)));
                }
            }
            catch (InvalidDataException)
            {
                Notice(null);
            }
            catch (Exception error) when (Failure.IsPassing(error))
            {
                // The next look is a second away.
            }
        }
    }

    private static RunRecord? Update(RunRecord run, DateTimeOffset now, TimeSpan slept) =>
        slept > TimeSpan.Zero ? run.Woken(now, slept) : run.AtWork(now);

    private void Notice(RunRecord? run)
    {
        if (run is null || run.HasEnded)
        {
            abandoned.Cancel();
        }

        if (run is null || run.HasEnded || run.CancelRequested)
        {
            stop.Cancel();
        }
    }
}
