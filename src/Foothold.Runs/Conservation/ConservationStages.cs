using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The order of the stages of a conservation run.</summary>
internal sealed class ConservationStages : IStudy
{
    private readonly ConservationConfig config;
    private readonly RunContext context;
    private readonly SolveInputs inputs;
    private readonly ConsensusStage consensus;
    private readonly MeasureStage measuring;
    private readonly SampleStage sampling;
    private readonly ExactStage solving;
    private readonly ValidationStage validation;

    public ConservationStages(ConservationInstance instance, ConservationConfig config, RunContext context)
    {
        this.config = config;
        this.context = context;
        inputs = new SolveInputs(instance, config, context);
        consensus = new ConsensusStage(inputs, config, context);
        measuring = new MeasureStage(inputs, config);
        sampling = new SampleStage(instance, config, context.Store);
        solving = new ExactStage(instance, inputs, config, context);
        validation = new ValidationStage(instance, config);
        BeginsByConsensus = config.SeeksExpectation || instance.Capacity.NeedsConsensus(config);
    }

    public double WindUpSeconds => config.WindUpSeconds;

    private bool BeginsByConsensus { get; }

    public RunState Begin() =>
        BeginsByConsensus ? AfterConsensus(consensus.Begin()) : RunState.Starting(Stage.Sample, sampling.Tasks);

    public TaskOutput Work(RunState state, int task, Stops stops) => state.Stage switch
    {
        Stage.Consensus => consensus.Work(state, task, stops),
        Stage.Measure => measuring.Work(state, task, stops),
        Stage.Sample => sampling.Work(task, needsOne: state.Solves.Count == 0, stops.Sampling),
        Stage.Solve => solving.Work(state, task, stops),
        Stage.Select => validation.WorkOnSelection(state, task, stops),
        _ => validation.Work(state, task, stops),
    };

    public RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops) => state.Stage switch
    {
        Stage.Consensus => AfterConsensus(consensus.Gather(state, outputs, stops)),
        Stage.Measure => AfterMeasuring(measuring.Gather(state, outputs), stops),
        Stage.Sample => AfterSolving(solving.Begin(state, sampling.Gather(outputs), stops)),
        Stage.Solve => AfterSolving(solving.Gather(state, outputs, stops)),
        Stage.Select => ToValidation(Select(state, ValidationStage.ScoresIn(outputs))),
        _ => Publish(state, outputs),
    };

    public bool Salvage(RunState state)
    {
        if (state.Solves.Count == 0 && state.ConsensusSolves.Any(solve => solve.Rounds > 0))
        {
            var failed = state.ConsensusSolves.Select(solve => solve.Finish(StopReasons.Failed));
            state = measuring.AtOnce(state with { Consensus = [.. failed] });
        }

        return state.Solves.Count > 0 && Publish(state, []).Stage == Stage.Done;
    }

    public double Shown(double value) => value;

    private RunState AfterConsensus(RunState state) => state.Tasks > 0 ? state : measuring.Begin(state);

    private RunState AfterMeasuring(RunState state, Stops stops)
    {
        var samples = config.Scenario.Samples;
        var branches = state.MeasuredSamples == samples
            && !stops.Sampling.IsCancellationRequested
            && state.ConsensusSolves.Any(solve =>
                solve.StopReason is StopReasons.Stalled or StopReasons.IterationLimit
                && ConsensusStopping.ShouldBranch(solve, inputs.Settings, samples));
        return branches ? state with { Stage = Stage.Sample, Tasks = sampling.Tasks } : AfterSolving(state);
    }

    private RunState AfterSolving(RunState state)
    {
        if (state.Tasks > 0)
        {
            return state;
        }

        if (config.IsSweep)
        {
            return ToValidation(state with { Solves = Sweep.Reconcile(state.Solves, sharesPlans: !config.SeeksExpectation) });
        }

        return state.Solves.Count > 1 ? validation.BeginSelection(state) : ToValidation(state);
    }

    private RunState Select(RunState state, double[][] scores)
    {
        var reference = ResultBuilder.BestOf(state.Solves[0]).Point.Indices;
        return state with
        {
            Chosen = scores.Index().MaxBy(plan => plan.Item.Sum()).Index,
            SelectionSamples = scores[0].Length,
            ReferenceValues = [.. state.Solves.Select((_, solve) => solving.TrainingValue(state, solve, reference))],
        };
    }

    private RunState ToValidation(RunState state) =>
        config.Validation.Count == 0 ? Publish(state, []) : validation.Begin(state);

    private RunState Publish(RunState state, IReadOnlyList<TaskOutput> outputs)
    {
        AppraisalTally[] tallies = [.. outputs.Select(output => output.Tally).OfType<byte[]>().Select(AppraisalTally.FromBytes)];
        var appraisal = tallies.Length == 0 ? null : Appraiser.Combine(config.Scenario.Landscape, tallies);
        context.Publish(new ResultBuilder(config, state, appraisal, ValidationStage.ScoresIn(outputs)).Render(context.Seconds()));
        return state with { Stage = Stage.Done, Tasks = 0 };
    }
}
