using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Foothold.Core.Decomposition;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Pipeline;

/// <summary>
/// The two steps that every host drives. Each reads from the store, computes, and writes one file that the first
/// writer wins, so any step may be repeated or run twice at once. They block, and use one core.
/// </summary>
/// <param name="started">The time limit counts from here.</param>
/// <param name="cacheKey">Unique to this run.</param>
internal sealed class RunSteps(IRunStore store, Func<Instance> instance, RunOptions options, DateTimeOffset started, TimeProvider clock, StepCache cache, string cacheKey)
{
    private const string States = "work/states/";
    private readonly RunContext context = new(store, started, clock, cache, cacheKey);

    private IStudy Study => field ??= instance().Study(options, context);

    /// <summary>One task of a round's fan-out.</summary>
    /// <param name="stop">The user has cancelled: the run winds up with its best plan, so go on calling.</param>
    public void Work(Round round, int task, CancellationToken stop)
    {
        var name = OutputOf(round, task);
        if (store.Read(name) is null)
        {
            using var stops = StopsFor(stop);
            store.CreateSealed(name, JsonSerializer.SerializeToUtf8Bytes(Study.Work(StateOf(round.Number), task, stops), StateJson.Default.TaskOutput));
        }
    }

    /// <summary>A round's fan-in, once all its tasks are done. Returns the next round.</summary>
    public Round FanIn(Round round, CancellationToken stop)
    {
        var next = round.Number + 1;
        if (store.Read(States + next) is null)
        {
            using var stops = StopsFor(stop);
            var state = round.Number == 0
                ? Study.Begin()
                : Study.Gather(StateOf(round.Number), [.. Enumerable.Range(0, round.Tasks).Select(task => Read(OutputOf(round, task), StateJson.Default.TaskOutput))], stops);
            store.CreateSealed(States + next, JsonSerializer.SerializeToUtf8Bytes(state, StateJson.Default.RunState));
        }

        return RoundOf(next);
    }

    /// <summary>The round that the run has come to.</summary>
    public Round Latest() => StoredRounds().FirstOrDefault() is > 0 and var number ? RoundOf(number) : Round.First;

    /// <summary>After a failure, publishes the best plan in the latest state that can still be read. False if there is none.</summary>
    public bool Salvage(string reason)
    {
        foreach (var number in StoredRounds())
        {
            try
            {
                var state = StateOf(number);
                return state.Stage == Stage.Done || Study.Salvage(state with
                {
                    Solves = [.. state.Solves.Select(solve => solve.Finish(StopReasons.Failed))],
                    Notes = [.. state.Notes, $"The run failed, and this is the best that it had found. {reason}"],
                });
            }
            catch (InvalidDataException)
            {
                // An earlier state holds an earlier plan, and its bound is as valid.
            }
        }

        return false;
    }

    private static string OutputOf(Round round, int task) => $"work/outputs/{round.Number}-{task}";

    private IEnumerable<int> StoredRounds() => store.List(States).Select(name => int.Parse(name.AsSpan(States.Length), CultureInfo.InvariantCulture)).OrderDescending();

    private Stops StopsFor(CancellationToken stop) => new(context, options.TimeLimit ?? RunSettings.DefaultTimeLimit, Study.WindUpSeconds, stop);

    private RunState StateOf(int round) => cache.GetOrAdd(
        $"{cacheKey}/{States}{round}",
        () =>
        {
            var json = store.RequireSealed(States + round);
            return (State: Parse(json, StateJson.Default.RunState), Bytes: 4L * json.Length);
        },
        read => read.Bytes).State;

    private T Read<T>(string name, JsonTypeInfo<T> type) => Parse(store.RequireSealed(name), type);

    private static T Parse<T>(byte[] json, JsonTypeInfo<T> type) => JsonSerializer.Deserialize(json, type) ?? throw new InvalidDataException("A working file is empty.");

    private Round RoundOf(int number)
    {
        var state = StateOf(number);
        return new Round(number, state.Tasks, ProgressOf(state), state.Stage == Stage.Done ? SolveStage.StopReason(state) : null);
    }

    private RunProgress ProgressOf(RunState state)
    {
        var solves = state.ConsensusSolves;
        var earlier = solves.FirstOrDefault(solve => solve.StopReason is null) ?? solves.ElementAtOrDefault(state.Chosen);
        var solve = state.Stage == Stage.Solve ? state.Solves.First(solve => solve.Phase != Phase.Done) : state.Solves.ElementAtOrDefault(state.Chosen);
        var stage = state.Stage switch
        {
            Stage.Solve => $"{solve?.Phase}".ToLowerInvariant(),
            Stage.Consensus => earlier?.Rounds == 0 ? "start" : "iterate",
            Stage.Measure => "evaluate",
            var other => $"{other}".ToLowerInvariant(),
        };
        var iterations = (earlier?.Iterations ?? 0) + (solve?.Iterations ?? 0);
        if (earlier is { History: [.., var row] } && (solve is null || earlier.Evidence is not null))
        {
            return new RunProgress(stage, iterations, row.Value, row.Bound, row.Gap) { TrueGap = row.TrueGap };
        }

        return new RunProgress(stage, iterations, Shown(solve?.Best?.Value), Shown(solve?.Bound), solve?.Gap());

        double? Shown(double? value) => value is { } known && double.IsFinite(known) ? Study.Shown(known) : null;
    }
}
