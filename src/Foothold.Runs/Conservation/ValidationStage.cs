using Foothold.Core.Cascades;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Scores plans on fresh samples: first to choose among replicates, and then to say what to expect.</summary>
internal sealed class ValidationStage(ConservationInstance instance, ConservationConfig config)
{
    // With automatic samples, the 95% interval should reach this share of the target gap to either side of the mean.
    private const double Precision = 0.25;
    private const int FewestSamples = 200;

    // Even few samples are shared among this many tasks, as on a large landscape each takes a while.
    private const int FewestTasks = 4;

    /// <summary>By solve and sample.</summary>
    public static double[][] ScoresIn(IReadOnlyList<TaskOutput> outputs) =>
    [
        .. outputs.SelectMany(output => (output.Scores ?? []).Index())
            .GroupBy(scores => scores.Index)
            .Select(plan => plan.SelectMany(scores => scores.Item).ToArray()),
    ];

    public RunState BeginSelection(RunState state) =>
        state with { Stage = Stage.Select, Tasks = config.Selection.Tasks(SampleRange.FreshPerTask) };

    public TaskOutput WorkOnSelection(RunState state, int task, Stops stops) =>
        new(Scores: Score(state, SamplePurpose.Selection, config.Selection.Share(task, state.Tasks), stops));

    public RunState Begin(RunState state)
    {
        var samples = SamplesFor(state);
        var perTask = Math.Clamp(samples.Count / FewestTasks, 25, SampleRange.FreshPerTask);
        return state with { Stage = Stage.Validate, Tasks = samples.Tasks(perTask) };
    }

    public TaskOutput Work(RunState state, int task, Stops stops)
    {
        // Setting up takes a while on a large landscape, and the first task's samples will do.
        if (task > 0 && stops.Finishing.IsCancellationRequested)
        {
            return new TaskOutput();
        }

        var (scenario, chosen) = (config.Scenario, state.Solves[state.Chosen]);
        var market = config.MarketOf(state.Chosen);
        var share = SamplesFor(state).Share(task, state.Tasks);
        var scores = state.Solves.Count > 1 ? Score(state, SamplePurpose.Validation, share, stops) : null;
        var tally = Appraiser.Tally(
            scenario.Landscape,
            instance.Futures(scenario.Seed, SamplePurpose.Validation),
            scenario.Horizon,
            market.ParcelsOf(ResultBuilder.BestOf(chosen).Point.Indices),
            market.ParcelsOf(chosen.Baseline?.Indices ?? []),
            share.First,
            share.Count,
            stops.Finishing);
        return new TaskOutput(Scores: scores, Tally: tally.ToBytes());
    }

    // The number follows from the races' spread and is fixed beforehand, so that the interval keeps its meaning.
    private SampleRange SamplesFor(RunState state)
    {
        if (config.TrueGap is not { } target || !config.ChoosesFreshSamples)
        {
            return config.Validation;
        }

        var needed = state.ConsensusSolves.Select(solve => Needed(solve.Evidence?.Scores, target)).DefaultIfEmpty().Max();
        return new SampleRange(0, (int)Math.Clamp(Math.Ceiling(needed / 100) * 100, FewestSamples, config.FreshSamples));
    }

    private double Needed(Moments? scores, double target)
    {
        if (config.IsCertain || scores is { Count: >= 2, Variance: 0 })
        {
            return 0;
        }

        var halfWidth = Precision * target * scores?.Mean;
        return scores is { Count: >= 2 } && halfWidth > 0 ? 4 * scores.Variance / (halfWidth.Value * halfWidth.Value) : config.FreshSamples;
    }

    private double[][] Score(RunState state, SamplePurpose purpose, SampleRange share, Stops stops) => PlanSimulator.Score(
        config.Scenario.Landscape,
        instance.Futures(config.Scenario.Seed, purpose),
        config.Scenario.Horizon,
        [.. state.Solves.Select((solve, i) => config.MarketOf(i).ParcelsOf(ResultBuilder.BestOf(solve).Point.Indices))],
        share.First,
        share.Count,
        stops.Finishing);
}
