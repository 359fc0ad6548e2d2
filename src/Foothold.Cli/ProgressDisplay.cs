using System.Globalization;

namespace Foothold.Cli;

/// <summary>
/// Shows a run's progress on standard error: one line that ticks on a terminal, a plain line a round elsewhere.
/// </summary>
internal sealed class ProgressDisplay : IProgress<RunProgress>, IDisposable
{
    private readonly DateTimeOffset started;
    private readonly Timer? ticker;
    private readonly Lock gate = new();
    private RunProgress? latest;
    private int shown;

    public ProgressDisplay(DateTimeOffset started)
    {
        this.started = started;
        ticker = Console.IsErrorRedirected ? null : new Timer(_ => Redraw(), null, 200, 200);
    }

    public void Report(RunProgress value)
    {
        latest = value;
        if (ticker is null)
        {
            Console.Error.WriteLine(Line(value));
        }
        else
        {
            Redraw();
        }
    }

    public void Dispose()
    {
        ticker?.Dispose();
        latest = null;
        Redraw();
    }

    private void Redraw()
    {
        lock (gate)
        {
            var line = latest is { } progress ? Line(progress) : "";
            if (shown + line.Length > 0)
            {
                Console.Error.Write($"\r{line.PadRight(shown)}\r");
            }

            shown = line.Length;
        }
    }

    private string Line(RunProgress progress)
    {
        var seconds = (DateTimeOffset.UtcNow - started).TotalSeconds.ToString("F1", CultureInfo.InvariantCulture);
        var line = seconds.PadLeft(6) + " s  " + progress.Stage.PadRight(8);
        var counted = string.Create(CultureInfo.InvariantCulture, $"{line}  iteration {progress.Iteration}");
        if (progress.TrueGap is { } share)
        {
            return $"{counted}  expect {Number(progress.Value)}  true gap {Number(100 * share)}%";
        }

        var gap = progress.Gap is null ? "-" : $"{Number(100 * progress.Gap)}%";
        return progress is { Value: null, Bound: null }
            ? line.TrimEnd()
            : $"{counted}  value {Number(progress.Value)}  bound {Number(progress.Bound)}  gap {gap}";
    }

    private static string Number(double? value) => value?.ToString("F2", CultureInfo.InvariantCulture) ?? "-";
}
