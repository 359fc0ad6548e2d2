using System.Globalization;
using Foothold.Runs.Storage;

namespace Foothold.Runs.Pipeline;

/// <summary>
/// The two steps that every host drives. Each reads from the store, computes, and writes one file that the first
/// writer wins, so any step may be repeated or run twice at once. They block, and use one core.
/// </summary>
/// <param name="started">The time limit counts from here.</param>
/// <param name="cacheKey">Unique to this run.</param>
internal sealed class RunSteps(
    IRunStore store,
    Func<Instance> instance,
    RunOptions options,
    DateTimeOffset started,
    TimeProvider clock,
    StepCache cache,
    string cacheKey
)
{
    private const string States = "work/states/";

    /// <inheritdoc cref="RunContext.StepLimit"/>
    public TimeSpan? StepLimit { get; init; }

    public Machine Machine { get; init; } = Machine.Here(1);

    private RunContext Context =>
        field ??= new(store, started, clock, cache, cacheKey) { StepLimit = StepLimit, Machine = Machine };

    private StageSequence Stages => field ??= instance().Stages(options, Context);

    /// <summary>One task of a round's fan-out.</summary>
    /// <param name="stop">The user has cancelled: the run winds up with its best plan, so go on calling.</param>
    public void Work(Round round, int task, CancellationToken stop)
    {
        var name = OutputOf(round, task);
        if (store.Read(name) is null && Load(round.Number) is (RunStateFormat.Version, var state))
        {
            using var stops = StopsFor(state, stop);
            store.CreateSealed(name, Stages.Work(state, task, stops));
        }
    }

    /// <summary>A round's fan-in, once all its tasks are done. Returns the next round.</summary>
    public Round FanIn(Round round, CancellationToken stop)
    {
        var next = round.Number + 1;
        if (store.Read(States + next) is null)
        {
            store.CreateSealed(States + next, RunStateFormat.Write(After(round, stop)));
        }

        return RoundOf(next);
    }

    /// <summary>The round that the run has come to.</summary>
    public Round Latest() => StoredRounds().FirstOrDefault() is > 0 and var number ? RoundOf(number) : Round.First;

    /// <summary>
    /// As <see cref="Latest"/>, for a host that has the store to itself. It first removes what a power cut may have
    /// damaged, so the run goes on from the last state that is whole.
    /// </summary>
    public Round Resume()
    {
        foreach (var number in StoredRounds().TakeWhile(number => store.IsDamaged(States + number)).ToList())
        {
            store.Delete(States + number);
        }

        var round = Latest();
        foreach (var name in store.List(Outputs))
        {
            // A later round's tasks answered a state that is gone.
            var number = int.Parse(name.AsSpan(Outputs.Length..name.LastIndexOf('-')), CultureInfo.InvariantCulture);
            if (number > round.Number || (number == round.Number && store.IsDamaged(name)))
            {
                store.Delete(name);
            }
        }

        return round;
    }

    /// <summary>The parcels of the best plan so far.</summary>
    public IReadOnlyList<string> PlanSoFar() =>
        StoredRounds().FirstOrDefault() is > 0 and var number ? Stages.PlanIn(Load(number).State) : [];

    /// <summary>
    /// After a failure, publishes the best plan in the latest state that can still be read.
    /// </summary>
    /// <returns>The figures that were published. Null if there is no plan.</returns>
    public RunProgress? Salvage(string reason)
    {
        foreach (var number in StoredRounds())
        {
            try
            {
                var state = Load(number).State;
                return state.IsDone
                    ? state.Progress
                    : Stages.Salvage(state, $"The run failed, and this is the best that it had found. {reason}");
            }
            catch (InvalidDataException)
            {
                // An earlier state holds an earlier plan, and its bound is as valid.
            }
        }

        return null;
    }

    private static string Outputs => $"work/outputs{RunStateFormat.Version}/";

    private static string OutputOf(Round round, int task) => $"{Outputs}{round.Number}-{task}";

    private RunState After(Round round, CancellationToken stop)
    {
        var (version, before) =
            round.Number == 0 ? new StoredState(RunStateFormat.Version, RunState.Empty) : Load(round.Number);
        using var stops = StopsFor(before, stop);
        if (round.Number == 0)
        {
            return Stages.Begin(stops);
        }

        // The tasks of an earlier release left their outputs in its own format, so its round is laid out anew.
        var outputs = Enumerable.Range(0, round.Tasks).Select(task => store.RequireSealed(OutputOf(round, task)));
        return version < RunStateFormat.Version
            ? Stages.Continue(before, stops)
            : Stages.Gather(before, [.. outputs], stops);
    }

    private IEnumerable<int> StoredRounds() =>
        store
            .List(States)
            .Select(name => int.Parse(name.AsSpan(States.Length), CultureInfo.InvariantCulture))
            .OrderDescending();

    private Stops StopsFor(RunState state, CancellationToken stop) =>
        new(Context, options.TimeLimit ?? RunSettings.DefaultTimeLimit, Stages.WindUpOf(state), stop);

    private StoredState Load(int round)
    {
        return cache.GetOrAdd($"{cacheKey}/{States}{round}", Read, read => read.Bytes).Stored;

        (StoredState Stored, long Bytes) Read()
        {
            var json = store.RequireSealed(States + round);
            var stored = RunStateFormat.Read(json);
            var isUsable = stored is { Version: RunStateFormat.Version } or { Version: 2, State.IsDone: true };
            return (
                isUsable ? stored : stored with { State = Stages.WithProgress(Stages.Migrate(stored.State)) },
                4L * json.Length
            );
        }
    }

    private Round RoundOf(int number)
    {
        var state = Load(number).State;
        return new Round(number, state.Tasks, state.Progress, state.IsDone ? state.StopReason() : null)
        {
            Failure = state.Failure,
        };
    }
}
