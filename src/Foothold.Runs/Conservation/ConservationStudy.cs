using Foothold.Core.Cascades;
using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The stages of a conservation run: sample, solve, select among replicates, validate, publish.</summary>
internal sealed class ConservationStudy(ConservationQuestion question, Brief brief, RunContext context) : IStudy
{
    private readonly SampleStage sampling = new(question, brief, context.Store);

    public RunState Begin() => RunState.Starting(Stage.Sample, sampling.Tasks);

    public TaskOutput Work(RunState state, int task, Stops stops) => state.Stage switch
    {
        Stage.Sample => sampling.Work(task, stops.Sampling),
        Stage.Solve => Solving(state).Work(state, task, stops),
        Stage.Select => new TaskOutput(Scores: Score(state, SamplePurpose.Selection, brief.Selection.Share(task, state.Tasks), stops)),
        _ => Validate(state, brief.Validation.Share(task, state.Tasks), stops),
    };

    public RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops) => state.Stage switch
    {
        Stage.Sample => AfterSolving(BeginSolves(state, sampling.Gather(outputs), stops)),
        Stage.Solve => AfterSolving(Solving(state).Gather(state, outputs, stops)),
        Stage.Select => ToValidation(Select(state, Joined(outputs))),
        _ => Publish(state, outputs),
    };

    public bool Salvage(RunState state) => state.Solves.Count > 0 && Publish(state, []).Stage == Stage.Done;

    public double Shown(double value) => value;

    private static double[][] Joined(IReadOnlyList<TaskOutput> outputs) =>
        [.. outputs.SelectMany(output => (output.Scores ?? []).Index()).GroupBy(scores => scores.Index).Select(plan => plan.SelectMany(scores => scores.Item).ToArray())];

    private ConservationProgram ProgramOf(RunState state, int solve)
    {
        var market = brief.MarketOf(solve);
        var bench = new Workbench(context, solve, brief.FirstSampleOf(solve), market.Lots, inherits: brief.IsSweep && solve > 0);
        return ConservationProgram.For(bench, market, (state.Layouts ?? [])[solve], Stops.Timed(brief.Settings, context));
    }

    private SolveLoop LoopOf(RunState state, int solve) => new(ProgramOf(state, solve), brief.Settings.Solve, context.Seconds);

    private SolveStage Solving(RunState state) => new(solve => LoopOf(state, solve), firstLeads: brief.IsSweep && brief.Settings.Solve.Method is Method.Dd or Method.Exact);

    private RunState BeginSolves(RunState state, List<SampleSummary> drawn, Stops stops)
    {
        var cutShort = drawn.Count < brief.AllSamples;
        var size = Math.Min(drawn.Count, brief.Scenario.Samples);
        var sets = Enumerable.Range(0, cutShort && !brief.IsSweep ? 1 : brief.Solves).Select(solve => drawn.GetRange(brief.FirstSampleOf(solve), size)).ToList();
        state = state with { Layouts = [.. sets.Select(set => question.Capacity.Divide(set, brief))] };
        List<string?> notes = [cutShort ? $"Sampling was stopped after {drawn.Count} of the {brief.AllSamples} samples. Value and bound hold for the first {size}." : null];
        var solves = new List<SolveState>();
        foreach (var (solve, set) in sets.Index())
        {
            var (nothing, everything) = (set.Sum(sample => sample.Nothing) / size, set.Sum(sample => sample.Everything) / size);
            var begun = LoopOf(state, solve).Begin(new Proposal(Point.Ones([]), nothing), everything);
            var (obvious, note) = ObviousAnswer.Find(brief.Scenario.Landscape, brief.MarketOf(solve), nothing, everything);
            begun = obvious is null ? begun : begun.Finish(StopReasons.Gap) with
            {
                Best = obvious,
                Bound = obvious.Value,
                Baseline = obvious.Point,
                History = [new IterationRecord("start", 0, obvious.Value, obvious.Value, context.Seconds())],
            };
            solves.Add(begun);
            notes.Add(solve == 0 ? note : null);
        }

        return Solving(state).Schedule(state with { Solves = solves, CutShort = cutShort ? stops.Reason : null, Notes = [.. notes.OfType<string>()] });
    }

    private RunState AfterSolving(RunState state) => state.Tasks > 0 ? state
        : brief.IsSweep ? ToValidation(state with { Solves = Sweep.Reconcile(state.Solves) })
        : state.Solves.Count > 1 ? state with { Stage = Stage.Select, Tasks = brief.Selection.Tasks(SampleRange.FreshPerTask) }
        : ToValidation(state);

    private RunState Select(RunState state, double[][] scores)
    {
        Point[] reference = [Findings.BestOf(state.Solves[0]).Point];
        return state with
        {
            Chosen = scores.Index().MaxBy(plan => plan.Item.Sum()).Index,
            SelectionSamples = scores[0].Length,
            ReferenceValues = [.. state.Solves.Select((_, solve) => ProgramOf(state, solve)).Select(program =>
                program.Weights.Select((_, cluster) => program.Evaluate(cluster, reference, CancellationToken.None)[0]).Sum() / program.Weights.Sum())],
        };
    }

    private RunState ToValidation(RunState state) =>
        brief.Validation.Count == 0 ? Publish(state, []) : state with { Stage = Stage.Validate, Tasks = brief.Validation.Tasks(SampleRange.FreshPerTask) };

    private TaskOutput Validate(RunState state, SampleRange share, Stops stops)
    {
        var (scenario, chosen, market) = (brief.Scenario, state.Solves[state.Chosen], brief.MarketOf(state.Chosen));
        var scores = state.Solves.Count > 1 ? Score(state, SamplePurpose.Validation, share, stops) : null;
        var tally = Appraiser.Tally(
            scenario.Landscape, question.Futures(scenario.Seed, SamplePurpose.Validation), scenario.Horizon,
            market.ParcelsOf(Findings.BestOf(chosen).Point.Indices), market.ParcelsOf(chosen.Baseline?.Indices ?? []), share.First, share.Count, stops.Finishing);
        return new TaskOutput(Scores: scores, Tally: tally.ToBytes());
    }

    private double[][] Score(RunState state, SamplePurpose purpose, SampleRange share, Stops stops) => PlanSimulator.Score(
        brief.Scenario.Landscape, question.Futures(brief.Scenario.Seed, purpose), brief.Scenario.Horizon,
        [.. state.Solves.Select((solve, i) => brief.MarketOf(i).ParcelsOf(Findings.BestOf(solve).Point.Indices))], share.First, share.Count, stops.Finishing);

    private RunState Publish(RunState state, IReadOnlyList<TaskOutput> outputs)
    {
        AppraisalTally[] tallies = [.. outputs.Select(output => output.Tally).OfType<byte[]>().Select(AppraisalTally.FromBytes)];
        var appraisal = tallies.Length == 0 ? null : Appraiser.Combine(brief.Scenario.Landscape, tallies);
        context.Publish(new Findings(brief, state, appraisal, Joined(outputs)).Render(context.Seconds()));
        return state with { Stage = Stage.Done, Tasks = 0 };
    }
}
