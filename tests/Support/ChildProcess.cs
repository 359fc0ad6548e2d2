using System.Collections.Concurrent;
using System.Diagnostics;

namespace Foothold.Tests;

/// <summary>A program that a test started, with all that it has printed. Disposing kills it.</summary>
internal sealed class ChildProcess : IDisposable
{
    /// <summary>Only a hang should reach this, however loaded the machine is.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(
        int.TryParse(Environment.GetEnvironmentVariable("FOOTHOLD_PATIENCE"), out var seconds) ? seconds : 300
    );

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string?>? environment = null,
        string? folder = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };

        // The developer's own settings could point a test at a real account or service.
        string[] ours = ["AzureWebJobs", "APPLICATIONINSIGHTS_", "FOOTHOLD_"];
        foreach (
            var name in start
                .Environment.Keys.Where(name => ours.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                .ToList()
        )
        {
            start.Environment.Remove(name);
        }

        foreach (var (name, value) in environment ?? new Dictionary<string, string?>())
        {
            start.Environment[name] = value;
        }

        process = new Process { StartInfo = start };
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    /// <summary>Standard output and standard error together.</summary>
    public IReadOnlyList<string> Lines => [.. lines];

    public string Output => string.Join('\n', lines);

    /// <summary>Waits for a line that holds some text, and returns it.</summary>
    public async Task<string> LineAsync(string text)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            var over = process.HasExited;
            if (over)
            {
                await ExitAsync();
            }

            if (lines.FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal)) is { } found)
            {
                return found;
            }

            Assert.False(
                over || waited.Elapsed > Patience,
                $"{process.StartInfo.FileName} never printed '{text}':\n{Output}"
            );
        }
    }

    public async Task<int> ExitAsync(TimeSpan? patience = null)
    {
        await process.WaitForExitAsync().WaitAsync(patience ?? Patience);
        return process.ExitCode;
    }

    /// <summary>As kill -9.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
        {
            lines.Enqueue(line.Data);
        }
    }
}
