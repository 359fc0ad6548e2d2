using Foothold.Core.Decomposition;
using Foothold.Formats;
using Foothold.Formats.Smps;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Stochastic;

/// <summary>The stages of a stochastic program's run.</summary>
internal sealed class StochasticStages(StochasticConfig config, RunContext context) : StageSequence
{
    protected override IReadOnlyList<IStage> StagesFor(RunState state) => [new StochasticSolveStage(config, context)];

    protected override Exception NoAnswer(RunState state) =>
        new NoAnswerException(
            state.Solves[0].StopReason switch
            {
                StopReasons.Cancelled => "The run was cancelled before it had a feasible solution and a bound.",
                StopReasons.TimeLimit =>
                    "The time limit struck before the run had a feasible solution and a bound. Allow more time.",
                _ => "The run found no feasible solution with a finite bound. "
                    + "The program may be infeasible or unbounded: bound its variables, or try --method flat.",
            }
        );

    protected override RunProgress ProgressOf(RunState state, string label)
    {
        var solve = state.Solves[0];
        var bound = double.IsFinite(solve.Bound) ? solve.Bound : (double?)null;
        return new RunProgress(label, solve.Iterations, Shown(solve.Best?.Value), Shown(bound), solve.Gap());
    }

    protected override RunState? Publish(RunState state)
    {
        if (state.Solves is not [{ Best: var (point, value) } solve] || solve.Gap() is not { } gap)
        {
            return null;
        }

        var program = config.Program;
        var sampled = config.Program is SmpsProgram { IsSampled: true };
        var count = program.Probabilities.Count;
        var result = new RunResult
        {
            Scenario = program.Name,
            Method = config.Settings.Method,
            Samples = count,
            Seed = config.Seed,
            Plan = [.. point.Indices.Select(i => program.FirstStage[i].Name)],
            FirstStage = program
                .FirstStage.Zip(point.ToDense(program.FirstStage.Count))
                .ToDictionary(pair => pair.First.Name, pair => pair.Second),
            Sense = program.Maximize ? "maximise" : "minimise",
            Value = Shown(value),
            Bound = Shown(solve.Bound),
            Gap = gap,
            StopReason = state.StopReason(),
            Iterations = solve.Iterations,
            Seconds = new RunSeconds(solve.BestFoundAt, context.Seconds()),
            Inputs = [.. config.Inputs.Select(input => new RunInput(input.Path, input.Bytes, input.Sha256))],
            Settings = config.Settings.Describe(("samples", sampled ? count : null), ("seed", config.Seed)),
            Notes = sampled
                ?
                [
                    .. state.Notes,
                    $"Value and bound hold for {count} scenarios drawn from the program's distribution, "
                        + "not for the distribution itself.",
                ]
                : state.Notes,
        };
        IterationRecord[] history =
        [
            .. solve.History.Select(row =>
                row with
                {
                    Value = Shown(row.Value),
                    Bound = Shown(row.Bound),
                    DualBound = Shown(row.DualBound),
                }
            ),
        ];
        context.Store.Publish(RunOutputs.Render(result, history, null, null));
        return state with { Progress = ProgressOf(state, RunState.Done) };
    }

    // The solver always maximises. Subtracting keeps zero from turning into minus zero.
    private double Shown(double value) => config.Program.Maximize ? value : 0 - value;

    private double? Shown(double? value) => value is { } known ? Shown(known) : null;
}
