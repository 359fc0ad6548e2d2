using Foothold.Core.Cascades;
using Foothold.Core.Validation;
using Foothold.Formats.Results;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>There was no time for enough fresh futures, so the run makes no forecast.</summary>
/// <param name="Reason">As a stop reason.</param>
internal sealed record NoForecast(string Reason) : IStageRecord
{
    public static string Key => "noForecast";
}

/// <summary>One task's share of the fresh samples.</summary>
/// <param name="Tally">Null if no time was left for it.</param>
/// <param name="Solves">Every solve's plan, as for <see cref="Outcomes"/>. Empty unless there are several.</param>
internal sealed record ValidationShare(byte[]? Tally, int First, double[][] Solves);

/// <summary>Scores the plans on fresh samples, to say what to expect of them.</summary>
internal sealed class ValidateStage(ConservationRun run) : Stage<ValidationShare>("validate")
{
    /// <summary>The first tasks take these samples, and do no more with them than a forecast needs.</summary>
    public const int FirstSamples = 32;

    public const int FirstTasks = 2;

    // With automatic samples, the 95% interval should reach this share of the target gap to either side of the mean.
    private const double Precision = 0.25;
    private const int FewestSamples = 200;

    // Where a rare prize leaves the usual number unsure by more than this share, quick futures may be many more.
    private const double RoughPrecision = 0.25;
    private const int MostSamples = 100_000;
    private const long MostPatchYears = 20_000_000;

    // Even few samples are shared among this many tasks, as on a large landscape each takes a while.
    private const int FewestTasks = 4;
    private const int FewestPerTask = 25;

    private readonly ConservationConfig config = run.Config;

    public override RunState Begin(RunState state, Stops stops)
    {
        var (first, rest) = Split(SamplesFor(state));
        var perTask = Math.Clamp(rest.Count / FewestTasks, FewestPerTask, SampleRange.FreshPerTask);
        return state with { Tasks = Math.Min(Round.MostTasks, TasksFor(first) + rest.Tasks(perTask)) };
    }

    protected override ValidationShare Work(RunState state, int task, Stops stops)
    {
        // An earlier release may have laid out fewer tasks.
        var (first, rest) = state.Tasks > FirstTasks ? Split(SamplesFor(state)) : (default, SamplesFor(state));
        var firstTasks = TasksFor(first);
        var share =
            task < firstTasks ? first.Share(task, firstTasks) : rest.Share(task - firstTasks, state.Tasks - firstTasks);
        var stop = task < firstTasks || firstTasks == 0 ? stops.Forecasting : stops.Finishing;
        if (stop.IsCancellationRequested)
        {
            return new ValidationShare(null, share.First, []);
        }

        var plans = run.BestPlans(state);
        var solves =
            plans.Length > 1
                ? run.Instance.ScoreBySpecies(config.Scenario, plans, SamplePurpose.Validation, share, stop)
                : [];
        var options = new TallyOptions
        {
            Lead = run.Instance.Expansion.Lead,
            Species = config.Scenario.Species.Count,
            Unweighted = run.Instance.Expansion.Unweighted,
            FirstWithChanges = rest.First,
        };
        var tally = Appraiser.Tally(
            run.Landscape,
            run.Futures(SamplePurpose.Validation),
            run.Horizon,
            plans[state.Chosen],
            config.MarketOf(state.Chosen).ParcelsOf(state.Solves[state.Chosen].Baseline?.Indices ?? []),
            share.First,
            share.Count,
            stop,
            options
        );
        return new ValidationShare(tally.ToBytes(), share.First, solves);
    }

    protected override RunState Gather(RunState state, ValidationShare[] outputs, Stops stops)
    {
        state = state with { Tasks = 0 };
        AppraisalTally[] tallies =
        [
            .. outputs.Select(output => output.Tally).OfType<byte[]>().Select(AppraisalTally.FromBytes),
        ];
        if (tallies.Sum(tally => tally.Samples) < Math.Min(Cautions.FewestFutures, SamplesFor(state).Count))
        {
            return state.With(new NoForecast(stops.Reason));
        }

        var validated = new Forecasts(run, run.BestPlans(state)[state.Chosen], tallies).Validated();
        if (SampleRange.Join(outputs.Select(output => output.Solves)) is not [_, ..] series)
        {
            return state.With(validated);
        }

        var samples = outputs.SelectMany(one => Enumerable.Range(one.First, one.Solves.FirstOrDefault()?.Length ?? 0));
        var outcomes = run.Instance.OutcomesOf(config.Scenario, run.BestPlans(state), series, samples);
        var solves = Enumerable.Range(0, state.Solves.Count).ToList();
        return state.With(
            validated with
            {
                Scores = [.. solves.Select(outcomes.Terms)],
                Solves = [.. solves.Select(solve => new FreshValue(outcomes.Value(solve), outcomes.Floor(solve)))],
            }
        );
    }

    private static (SampleRange First, SampleRange Others) Split(SampleRange all)
    {
        var first = all.Count >= 3 * FirstSamples ? FirstSamples : 0;
        return (all with { Count = first }, new SampleRange(all.First + first, all.Count - first));
    }

    private static int TasksFor(SampleRange first) => first.Count == 0 ? 0 : FirstTasks;

    // The number follows from the races' spread and is fixed beforehand, so that the interval keeps its meaning.
    private SampleRange SamplesFor(RunState state)
    {
        if (config.ChoosesFreshSamples && state.Find<Replanned>()?.FreshSamples is { } asBefore)
        {
            return run.FewFreshSamples(Math.Max(asBefore, 3 * FirstSamples));
        }

        if (config.TrueGap is not { } target || !config.ChoosesFreshSamples || !config.Goal.IsPlain)
        {
            return config.Validation;
        }

        var solves = state.Find<ConsensusSolves>()?.Solves ?? [];
        double NeededFor(double precision) =>
            100
            * Math.Ceiling(
                solves.Select(solve => Needed(solve.Evidence?.Scores, precision)).DefaultIfEmpty().Max() / 100
            );
        var usual = Math.Clamp(NeededFor(Precision * target), FewestSamples, config.FreshSamples);
        var rough = Math.Min(NeededFor(RoughPrecision), Math.Min(MostSamples, MostPatchYears / config.PatchYears));
        return new SampleRange(0, (int)Math.Max(usual, rough));
    }

    private double Needed(Moments? scores, double precision)
    {
        if (config.IsCertain || scores is { Count: >= 2, Variance: 0 })
        {
            return 0;
        }

        if (scores is not { Count: >= 2 } || precision == 0)
        {
            return config.FreshSamples;
        }

        // A 95% interval reaches about two standard errors to either side.
        var error = precision * scores.Mean / 2;
        return scores.Variance / (error * error);
    }
}
