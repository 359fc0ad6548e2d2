using Foothold.Core.Cascades;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <param name="Appraisal">Of the chosen plan.</param>
/// <param name="Scores">By solve and sample; empty unless there are several solves.</param>
internal sealed record Validated(Appraisal Appraisal, double[][] Scores) : IStageRecord
{
    public static string Key => "validation";
}

/// <summary>One task's share of the fresh samples.</summary>
/// <param name="Tally">Null if no time was left for it.</param>
internal sealed record ValidationShare(byte[]? Tally, double[][] Scores);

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
        var scores = plans.Length > 1 ? run.Score(plans, SamplePurpose.Validation, share, stops.Finishing) : [];
        var greedy = config.MarketOf(state.Chosen).ParcelsOf(state.Solves[state.Chosen].Baseline?.Indices ?? []);
        var futures = run.Futures(SamplePurpose.Validation);
        var tally = Appraiser.Tally(
            run.Landscape,
            futures,
            run.Horizon,
            plans[state.Chosen],
            greedy,
            share.First,
            share.Count,
            stops.Finishing
        );
        return new ValidationShare(tally.ToBytes(), scores);
    }

    protected override RunState Gather(RunState state, ValidationShare[] outputs, Stops stops)
    {
        AppraisalTally[] tallies =
        [
            .. outputs.Select(output => output.Tally).OfType<byte[]>().Select(AppraisalTally.FromBytes),
        ];
        var appraisal = Appraiser.Combine(run.Landscape, tallies);
        var scores = SampleRange.Join(outputs.Select(output => output.Scores));
        return state.With(new Validated(appraisal, scores)) with { Tasks = 0 };
    }

    // The number follows from the races' spread and is fixed beforehand, so that the interval keeps its meaning.
    private SampleRange SamplesFor(RunState state)
    {
        if (config.TrueGap is not { } target || !config.ChoosesFreshSamples)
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
