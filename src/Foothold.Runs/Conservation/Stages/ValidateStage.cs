using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Appraisal">Of the chosen plan.</param>
/// <param name="Scores">By solve and sample; empty unless there are several solves.</param>
internal sealed record Validated(Appraisal Appraisal, double[][] Scores) : IStageRecord
{
    public static string Key => "validation";

    /// <summary>The figures of each species on the fresh samples; null unless the scenario lists species.</summary>
    public SpeciesResult[]? Species { get; init; }
}

/// <summary>One task's share of the fresh samples.</summary>
/// <param name="Tally">Null if no time was left for it.</param>
internal sealed record ValidationShare(byte[]? Tally, double[][] Scores)
{
    /// <summary>Of every solve's plan, buying nothing and the greedy plan. Null where their sums will do.</summary>
    public double[][]? BySpecies { get; init; }
}

/// <summary>Scores the plans on fresh samples, to say what to expect of them.</summary>
internal sealed class ValidateStage(ConservationRun run) : Stage<ValidationShare>("validate")
{
    // With automatic samples, the 95% interval should reach this share of the target gap to either side of the mean.
    private const double Precision = 0.25;
    private const int FewestSamples = 200;

    // Even few samples are shared among this many tasks, as on a large landscape each takes a while.
    private const int FewestTasks = 4;
    private const int FewestPerTask = 25;

    private readonly ConservationConfig config = run.Config;

    public override RunState Begin(RunState state, Stops stops)
    {
        var samples = SamplesFor(state);
        var perTask = Math.Clamp(samples.Count / FewestTasks, FewestPerTask, SampleRange.FreshPerTask);
        return state with { Tasks = samples.Tasks(perTask) };
    }

    protected override ValidationShare Work(RunState state, int task, Stops stops)
    {
        // Setting up takes a while on a large landscape, and the first task's samples will do.
        if (task > 0 && stops.Finishing.IsCancellationRequested)
        {
            return new ValidationShare(null, []);
        }

        var share = SamplesFor(state).Share(task, state.Tasks);
        var plans = run.BestPlans(state);
        var needsSpecies = config.Scenario.ListsSpecies || !config.Goal.IsPlain;
        var scores =
            plans.Length > 1 && !needsSpecies ? run.Score(plans, SamplePurpose.Validation, share, stops.Finishing) : [];
        var greedy = config.MarketOf(state.Chosen).ParcelsOf(state.Solves[state.Chosen].Baseline?.Indices ?? []);
        var bySpecies = needsSpecies
            ? run.ScoreBySpecies([.. plans, [], greedy], SamplePurpose.Validation, share, stops.Finishing)
            : null;
        var futures = run.Futures(SamplePurpose.Validation);
        var tally = Appraiser.Tally(
            run.Landscape,
            futures,
            run.Horizon,
            plans[state.Chosen],
            greedy,
            share.First,
            share.Count,
            stops.Finishing,
            run.Instance.Expansion.Lead
        );
        return new ValidationShare(tally.ToBytes(), scores) { BySpecies = bySpecies };
    }

    protected override RunState Gather(RunState state, ValidationShare[] outputs, Stops stops)
    {
        AppraisalTally[] tallies =
        [
            .. outputs.Select(output => output.Tally).OfType<byte[]>().Select(AppraisalTally.FromBytes),
        ];
        var appraisal = AppraisalTranslation.ToUsers(Appraiser.Combine(run.Landscape, tallies), run.Instance.Expansion);
        var validated = new Validated(appraisal, SampleRange.Join(outputs.Select(output => output.Scores)));
        if (SampleRange.Join(outputs.Select(output => output.BySpecies ?? [])) is [_, ..] series)
        {
            validated = UnderGoal(appraisal, new Outcomes(config.Scenario, series), state);
        }

        return state.With(validated) with
        {
            Tasks = 0,
        };
    }

    // The outlooks and the parcels' worth stay in terms of the expected value.
    private Validated UnderGoal(Appraisal appraisal, Outcomes outcomes, RunState state)
    {
        var solves = state.Solves.Count;
        var (plan, nothing, greedy) = (
            outcomes.Terms(state.Chosen),
            outcomes.Terms(solves),
            outcomes.Terms(solves + 1)
        );
        appraisal = appraisal with
        {
            WithPlan = appraisal.WithPlan with { Value = Statistics.Estimate(plan) },
            WithNothing = appraisal.WithNothing with { Value = Statistics.Estimate(nothing) },
            WithGreedy = appraisal.WithGreedy with { Value = Statistics.Estimate(greedy) },
            GainOverNothing = Statistics.Difference(plan, nothing),
            GainOverGreedy = Statistics.Difference(plan, greedy),
        };
        return new Validated(appraisal, solves > 1 ? [.. Enumerable.Range(0, solves).Select(outcomes.Terms)] : [])
        {
            Species =
            [
                .. config.Scenario.Species.Select(
                    (one, species) =>
                        FiguresOf(one.Name, outcomes.Of(state.Chosen, species), outcomes.Of(solves, species))
                ),
            ],
        };

        static SpeciesResult FiguresOf(string name, double[] values, double[] without) =>
            new(name, 0, Statistics.Estimate(values))
            {
                Nothing = Statistics.Estimate(without),
                ExtinctionRisk = Statistics.Proportion(values.Count(value => value == 0), values.Length),
            };
    }

    // The number follows from the races' spread and is fixed beforehand, so that the interval keeps its meaning.
    private SampleRange SamplesFor(RunState state)
    {
        if (config.ChoosesFreshSamples && state.Find<Replanned>()?.FreshSamples is { } asBefore)
        {
            return run.FewFreshSamples(Math.Max(asBefore, 2 * FewestPerTask));
        }

        if (config.TrueGap is not { } target || !config.ChoosesFreshSamples || !config.Goal.IsPlain)
        {
            return config.Validation;
        }

        var solves = state.Find<ConsensusSolves>()?.Solves ?? [];
        var needed = solves.Select(solve => Needed(solve.Evidence?.Scores, target)).DefaultIfEmpty().Max();
        return new SampleRange(
            0,
            (int)Math.Clamp(Math.Ceiling(needed / 100) * 100, FewestSamples, config.FreshSamples)
        );
    }

    private double Needed(Moments? scores, double target)
    {
        if (config.IsCertain || scores is { Count: >= 2, Variance: 0 })
        {
            return 0;
        }

        if (scores is not { Count: >= 2 } || target == 0)
        {
            return config.FreshSamples;
        }

        // A 95% interval reaches about two standard errors to either side.
        var error = Precision * target * scores.Mean / 2;
        return scores.Variance / (error * error);
    }
}
