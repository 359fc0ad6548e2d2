using System.Runtime.InteropServices;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Runs.Storage;
using Foothold.Service;
using Foothold.Service.Api;
using Foothold.Service.Runs;

namespace Foothold.Cli.Remote;

/// <summary>A run on a service, as the terminal sees it.</summary>
internal sealed class RemoteRun(ServiceClient client, string id)
{
    /// <summary>Shows progress until the run ends. Ctrl-C cancels it.</summary>
    public async Task<RunView> FollowAsync()
    {
        // A second Ctrl-C ends the program as usual.
        var interrupted = new TaskCompletionSource();
        using var signal = PosixSignalRegistration.Create(PosixSignal.SIGINT, context =>
            context.Cancel = interrupted.TrySetResult()
        );
        using var display = new ProgressDisplay(DateTimeOffset.UtcNow);
        RunProgress? shown = null;
        for (var wait = 200; ; wait = Math.Min(wait + 50, 2000))
        {
            var run = await client.StatusAsync(id);
            if (run.Status is not (RunStatus.Queued or RunStatus.Running))
            {
                return run;
            }

            if (interrupted.Task.IsCompleted && !run.CancelRequested)
            {
                run = await client.CancelAsync(id);
            }

            var stage = Phrases.Printable(run.CancelRequested ? "stopping" : run.Stage ?? "queued");
            if (
                new RunProgress(stage, run.Iteration, run.Value, run.Bound, run.Gap) { TrueGap = run.TrueGap }
                    is var progress
                && progress != shown
            )
            {
                display.Report(shown = progress);
            }

            await Task.Delay(wait);
        }
    }

    /// <summary>Writes the outputs of the ended run into a folder, and returns the exit code.</summary>
    public async Task<int> FetchAsync(RunView run, string folder)
    {
        // The names come from another machine, and must not lead out of the folder.
        var files = (run.Files ?? []).Where(Names.IsPlain).OrderBy(file => file == OutputFiles.Result).ToList();
        List<(string Name, byte[] Content)> fetched = [];
        foreach (var file in files)
        {
            fetched.Add((file, await client.FileAsync(id, file)));
        }

        if (fetched is [.., (OutputFiles.Result, var result)])
        {
            FolderStore.Publish(folder, fetched);
            Console.WriteLine(ResultSummary.Text(ResultJson.Read(result)).TrimEnd());
            Console.WriteLine($"The results are in {folder}");
        }

        if (run.Status == RunStatus.Failed || !files.Contains(OutputFiles.Result))
        {
            var cause = run.Error is null ? "The run ended before it had a result." : $"The run failed. {run.Error}";
            await Console.Error.WriteLineAsync($"error: {Phrases.Printable(cause)}");
            return 1;
        }

        return 0;
    }
}
