using Foothold.Core.Decomposition;
using Foothold.Core.Planning;
using Foothold.Core.Stochastic;
using Foothold.Formats;
using Foothold.Formats.Smps;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Stochastic;

/// <summary>The stages of a stochastic program's run: solve, publish.</summary>
internal sealed class StochasticStages(StochasticConfig config, RunContext context) : IStudy
{
    // Where only the iterations can close the gap, scenarios that share a subproblem close it sooner.
    private const int ClusterWithoutClosing = 10;

    public double WindUpSeconds => 0;

    public RunState Begin()
    {
        var (settings, count) = (config.Settings, config.Program.Probabilities.Count);
        var size = settings.ClusterSize ?? (settings.Solve.Method == Method.Dd && !config.Shape.CanClose ? ClusterWithoutClosing : 1);
        var clusters = Clustering.Of(count, size, config.Seed, settings.Dissimilar && config.Program is SmpsProgram smps ? smps.Distance : null);
        var state = RunState.Starting(Stage.Solve, 0) with { Layouts = [new SampleLayout(clusters, 0, IsWhole: false)] };
        return Solving(state).Schedule(state with { Solves = [LoopOf(state).Begin(null, double.PositiveInfinity)] });
    }

    public TaskOutput Work(RunState state, int task, Stops stops) => Solving(state).Work(state, task, stops);

    public RunState Gather(RunState state, IReadOnlyList<TaskOutput> outputs, Stops stops)
    {
        state = Solving(state).Gather(state, outputs, stops);
        if (double.IsNegativeInfinity(state.Solves[0].Bound))
        {
            throw new InputException(config.Program.Name, null, "The program is infeasible: no first stage suits every scenario.", "Check its rows and bounds.");
        }

        return state.Tasks > 0 ? state
            : Salvage(state) ? state with { Stage = Stage.Done }
            : throw new NoAnswerException(state.Solves[0].StopReason switch
            {
                StopReasons.Cancelled => "The run was cancelled before it had a feasible solution and a bound.",
                StopReasons.TimeLimit => "The time limit struck before the run had a feasible solution and a bound. Allow more time.",
                _ => "The run found no feasible solution with a finite bound. The program may be infeasible or unbounded: bound its variables, or try --method flat.",
            });
    }

    public bool Salvage(RunState state)
    {
        if (state.Solves is not [{ Best: var (point, value) } solve] || solve.Gap() is not { } gap)
        {
            return false;
        }

        var (program, sampled) = (config.Program, config.Program is SmpsProgram { IsSampled: true });
        var count = program.Probabilities.Count;
        var result = new RunResult
        {
            Scenario = program.Name,
            Method = config.Settings.Method,
            Samples = count,
            Seed = config.Seed,
            Plan = [.. point.Indices.Select(i => program.FirstStage[i].Name)],
            FirstStage = program.FirstStage.Zip(point.ToDense(program.FirstStage.Count)).ToDictionary(pair => pair.First.Name, pair => pair.Second),
            Sense = program.Maximize ? "maximise" : "minimise",
            Value = Shown(value),
            Bound = Shown(solve.Bound),
            Gap = gap,
            StopReason = SolveStage.StopReason(state),
            Iterations = solve.Iterations,
            Seconds = new RunSeconds(solve.BestFoundAt, context.Seconds()),
            Inputs = [.. config.Inputs.Select(input => new RunInput(input.Path, input.Bytes, input.Sha256))],
            Settings = config.Settings.Describe(("samples", sampled ? count : null), ("seed", config.Seed)),
            Notes = sampled ? [.. state.Notes, $"Value and bound hold for {count} scenarios drawn from the program's distribution, not for the distribution itself."] : state.Notes,
        };
        IterationRecord[] history = [.. solve.History.Select(row => row with { Value = Shown(row.Value), Bound = Shown(row.Bound), DualBound = Shown(row.DualBound) })];
        context.Publish(RunOutputs.Render(result, history, null, null));
        return true;
    }

    // Subtracting keeps zero from turning into minus zero.
    public double Shown(double value) => config.Program.Maximize ? value : 0 - value;

    private double? Shown(double? value) => value is { } known ? Shown(known) : null;

    private SolveLoop LoopOf(RunState state) =>
        new(new StochasticDecomposition(config.Program, config.Shape, (state.Layouts ?? [])[0].Clusters, Stops.Timed(config.Settings, context, WindUpSeconds)), config.Settings.Solve, context.Seconds);

    private SolveStage Solving(RunState state) => new(_ => LoopOf(state), firstLeads: false);
}
