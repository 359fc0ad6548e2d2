using Foothold.Core.Cascades;
using Foothold.Core.Simulation;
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
/// <param name="Solves">Every solve's plan, by species. Null unless there are several.</param>
internal sealed record ValidationShare(AppraisalTally? Tally, int First, Race? Solves);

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
        var perTask = Math.Clamp(rest.Count / FewestTasks, FewestPerTask, Sampling.FreshPerTask);
        return state with { Tasks = Math.Min(Round.MostTasks, TasksFor(first) + FanOut.TasksFor(rest.Count, perTask)) };
    }

    protected override ValidationShare Work(RunState state, int task, Stops stops)
    {
        var (first, rest) = Split(SamplesFor(state));
        var firstTasks = TasksFor(first);
        var share =
            task < firstTasks ? first.Share(task, firstTasks) : rest.Share(task - firstTasks, state.Tasks - firstTasks);
        var stop = task < firstTasks || firstTasks == 0 ? stops.Forecasting : stops.Finishing;
        if (stop.IsCancellationRequested)
        {
            return new ValidationShare(null, share.First, null);
        }

        var plans = ParcelsOf(state);
        var solves = plans.Length > 1 ? run.Scorer.Race(plans, SamplePurpose.Validation, share, stop) : null;
        var problem = run.ProblemOf(state.Chosen);
        var options = new TallyOptions
        {
            Lead = run.Instance.Expansion.Lead,
            Weights = [.. config.Scenario.Species.Select(species => species.Weight)],
            Sites = run.Instance.ParcelSites,
            FirstWithChanges = rest.First,
        };
        var tally = Appraiser.Tally(
            problem.Futures.Landscape,
            problem.Futures.Numbered(SamplePurpose.Validation),
            problem.Futures.Horizon,
            plans[state.Chosen],
            problem.Market.ParcelsOf(state.Solutions()[state.Chosen].Baseline ?? []),
            share.First,
            share.Count,
            stop,
            options
        );
        return new ValidationShare(tally, share.First, solves);
    }

    protected override RunState Gather(RunState state, ValidationShare[] outputs, Stops stops)
    {
        state = state with { Tasks = 0 };
        AppraisalTally[] tallies = [.. outputs.Select(output => output.Tally).OfType<AppraisalTally>()];
        if (tallies.Sum(tally => tally.Samples) < Math.Min(Cautions.FewestFutures, SamplesFor(state).Count))
        {
            return state.With(new NoForecast(stops.Reason));
        }

        var validated = new Forecasts(run, ParcelsOf(state)[state.Chosen], tallies).Validated();
        if (Race.Join(outputs.Select(output => output.Solves)) is not { Futures: > 0 } race)
        {
            return state.With(validated);
        }

        var samples = outputs.SelectMany(one => Enumerable.Range(one.First, one.Solves?.Futures ?? 0));
        var outcomes = run.Scorer.Outcomes(ParcelsOf(state), race, samples);
        var solves = state
            .Solutions()
            .Select((_, solve) => new FreshValue(outcomes.Value(solve), outcomes.ScoreOf(solve)));
        return state.With(validated with { Solves = [.. solves], LeadOfFirst = outcomes.Lead(0, state.Chosen) });
    }

    private int[][] ParcelsOf(RunState state) =>
        [.. state.Solutions().Select((solution, solve) => run.ProblemOf(solve).Market.ParcelsOf(solution.Plan))];

    private static (SampleRange First, SampleRange Others) Split(SampleRange all)
    {
        var first = all.Count >= 3 * FirstSamples ? FirstSamples : 0;
        return (all with { Count = first }, new SampleRange(all.First + first, all.Count - first));
    }

    private static int TasksFor(SampleRange first) => first.Count == 0 ? 0 : FirstTasks;

    // The number follows from the races' spread and is fixed beforehand, so that the interval keeps its meaning.
    private SampleRange SamplesFor(RunState state)
    {
        var solutions = state.Solutions();
        if (config.Sampling.ChoosesFresh && solutions[0].FreshSamples is { } asBefore)
        {
            return config.Sampling.FewFresh(Math.Max(asBefore, 3 * FirstSamples));
        }

        if (config is not { Scenario.AutoSamples: true, Sampling.ChoosesFresh: true })
        {
            return config.Sampling.Validation;
        }

        var target = config.Settings.Solve.Gap;
        double NeededFor(double precision) =>
            100 * Math.Ceiling(solutions.Max(one => Needed(one.Evidence?.Score?.Worst, precision)) / 100);
        var usual = Math.Clamp(NeededFor(Precision * target), FewestSamples, config.Sampling.Fresh);
        var rough = Math.Min(
            NeededFor(RoughPrecision),
            Math.Min(MostSamples, MostPatchYears / config.Scenario.PatchYears)
        );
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
            return config.Sampling.Fresh;
        }

        // A 95% interval reaches about two standard errors to either side.
        var error = precision * scores.Mean / 2;
        return scores.Variance / (error * error);
    }
}
