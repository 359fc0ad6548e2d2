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

    public RunWatch(RunLedger ledger, RunRecord run, TimeProvider clock)
    {
        Notice(run);
        watching = WatchAsync(ledger, run.Key, clock);
    }

    /// <summary>The step should wind up with what it has.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>The run has ended or is gone, and the step's work is not wanted.</summary>
    public CancellationToken Abandoned => abandoned.Token;

    public async ValueTask DisposeAsync()
    {
        timer.Dispose();
        await watching;
        stop.Dispose();
        abandoned.Dispose();
    }

    private async Task WatchAsync(RunLedger ledger, RunKey key, TimeProvider clock)
    {
        while (await timer.WaitForNextTickAsync())
        {
            try
            {
                Notice(await ledger.UpdateAsync(key, run => run.AtWork(clock.GetUtcNow())));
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
