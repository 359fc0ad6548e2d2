using System.Runtime.ExceptionServices;
using System.Text.Json;
using Foothold.Core;
using Foothold.Formats.Results;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Pipeline;

/// <summary>Drives a run's rounds on threads of this process.</summary>
internal sealed record LocalRunner(Instance Instance, RunOptions Options)
{
    private const long CacheBytes = 256L << 20;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>The time limit counts from here.</summary>
    public DateTimeOffset Started { get; init; } = DateTimeOffset.UtcNow;

    public TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>The memory that the run may have.</summary>
    public long Bytes { get; init; } = Machine.Here(1).Bytes;

    // It is read before anything is written, as it may be the very file that this run replaces.
    private RunResult? Earlier => field ??= Options.From is null ? null : EarlierResult.FromDisk(Options.From);

    /// <summary>
    /// Runs into a folder, going on from where the same run was killed if it was. With no folder, leaves no files.
    /// </summary>
    /// <param name="stop">Winds the run up with its best plan; nothing is thrown.</param>
    public RunResult Run(string? folder, CancellationToken stop)
    {
        var size = Instance.Check(Options);
        if (size.ProblemWithin(Bytes, "this process may have", "plan on a machine with more memory") is { } problem)
        {
            throw new InputException([problem]);
        }

        if (folder is null)
        {
            return Run(new MemoryStore(), stop);
        }

        FolderStore.Recover(folder);
        using var store = new FolderStore(folder, Identity());
        try
        {
            var result = Run(store, stop);
            store.ClearWork();
            return result;
        }
        catch (Exception error) when (error is InvalidDataException or InputException or NoAnswerException)
        {
            // Going on from this state would only fail in the same way.
            store.ClearWork();
            throw;
        }
    }

    public RunResult Run(IRunStore store, CancellationToken stop)
    {
        var steps = new RunSteps(
            store,
            () => Instance,
            Options,
            Started,
            Clock,
            new StepCache(Math.Min(CacheBytes, Bytes / 8)),
            ""
        )
        {
            Machine = new Machine(Math.Min(Threads, Environment.ProcessorCount), Bytes),
        };
        if (Earlier is not null)
        {
            EarlierResult.Keep(store, Earlier);
        }

        try
        {
            var round = steps.Resume();
            while (!round.IsLast)
            {
                FanOut(steps, round, stop);
                round = steps.FanIn(round, stop);
                Progress?.Report(round.Progress);
            }
        }
        catch (Exception error) when (error is not (InputException or IOException))
        {
            // After a fault of the disk the same command goes on from here, and the earlier results stay until then.
            steps.Salvage(error.Message);
            throw;
        }

        return ResultJson.Read(
            store.Read(OutputFiles.Result)
                ?? throw new InvalidDataException($"The run's {OutputFiles.Result} is missing. Start the run again.")
        );
    }

    // Another time limit is still the same run. Nothing shows that a program in code is the same, so that never goes
    // on.
    private string Identity() =>
        Instance.Inputs.Count == 0
            ? $"{Guid.NewGuid()}"
            : string.Join(
                '\n',
                [
                    JsonSerializer.Serialize(Options with { TimeLimit = null }, StoredJson.Options),
                    .. Instance.Inputs.Select(input => input.Sha256),
                    .. Earlier is null ? [] : (string[])[JsonSerializer.Serialize(Earlier)],
                ]
            );

    // Threads of our own: the pool must stay free for the timers that enforce the time limit.
    private void FanOut(RunSteps steps, Round round, CancellationToken stop)
    {
        var taken = -1;
        Exception? failure = null;
        List<Thread> helpers =
        [
            .. Enumerable
                .Range(0, Math.Max(0, Math.Min(Threads, round.Tasks) - 1))
                .Select(_ => new Thread(Drain) { IsBackground = true }),
        ];
        helpers.ForEach(thread => thread.Start());
        Drain();
        helpers.ForEach(thread => thread.Join());
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        void Drain()
        {
            try
            {
                while (failure is null && Interlocked.Increment(ref taken) is var task && task < round.Tasks)
                {
                    steps.Work(round, task, stop);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, error, null);
            }
        }
    }
}
