using System.Diagnostics;
using System.Globalization;

namespace Foothold.Cli;

/// <summary>Says on standard error which step of some work is under way, once that has taken a while.</summary>
internal sealed class StepDisplay : IProgress<string>, IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);

    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Timer ticker;
    private volatile string step;

    public StepDisplay(string first)
    {
        step = first;
        ticker = new Timer(_ => Show(), null, Interval, Interval);
    }

    public void Report(string value) => step = value;

    public void Dispose() => ticker.Dispose();

    private void Show()
    {
        var seconds = watch.Elapsed.TotalSeconds.ToString("F1", CultureInfo.InvariantCulture);
        Console.Error.WriteLine(seconds.PadLeft(6) + " s  " + step);
    }
}
