using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Smps;
using Foothold.Runs;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Stochastic;
using Foothold.Runs.Storage;

namespace Foothold;

/// <summary>Runs the whole pipeline in this process. Immutable, and safe to use for several runs at once.</summary>
public sealed record Planner
{
    /// <summary>How many cores to use. The result does not depend on it unless the time limit strikes.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Told where the run stands after each round.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Where to write result.json, the report and the other outputs. Null writes nothing.</summary>
    /// <remarks>A run that was killed goes on from this folder when it is repeated.</remarks>
    public string? OutputFolder { get; init; }

    /// <summary>When the time limit starts to count, if earlier than the call.</summary>
    internal DateTimeOffset? Started { get; init; }

    /// <summary>Plans a scenario. Blocks until the run ends.</summary>
    /// <param name="scenarioFile">The path of a scenario's JSON file, or of a folder that holds scenario.json.</param>
    /// <param name="options">Override the scenario.</param>
    /// <param name="stop">Ends the run early with its best plan and a valid bound. Nothing is thrown.</param>
    /// <exception cref="InputException">The scenario or the options cannot be used.</exception>
    public RunResult Plan(string scenarioFile, RunOptions? options = null, CancellationToken stop = default) =>
        Run(ScenarioPath.Find(scenarioFile), path => InstanceReader.Read(path.Files, path.File), options, stop);

    /// <summary>
    /// Solves a two-stage stochastic program in SMPS format. Value and bound are in the program's own sense.
    /// </summary>
    /// <param name="coreFile">The path of the .cor file. Its .tim and .sto files lie beside it.</param>
    /// <param name="options">Those that concern landscapes must be left out.</param>
    /// <param name="stop">Ends the run early with its best solution and a valid bound.</param>
    /// <exception cref="InputException">
    /// The files or the options cannot be used, or the program is infeasible.
    /// </exception>
    /// <exception cref="NoAnswerException">The run ended before it had a solution and a bound.</exception>
    public RunResult SolveSmps(string coreFile, RunOptions? options = null, CancellationToken stop = default) =>
        Run(
            new ScenarioPath(Path.GetDirectoryName(coreFile) ?? "", Path.GetFileName(coreFile)),
            path => new StochasticInstance(
                new SmpsScenario(SmpsModel.Read(new SourceFiles(path.Files), path.File), null, null)
            ),
            options,
            stop
        );

    /// <summary>
    /// Solves a two-stage stochastic program that is written in code. Value and bound are in the program's own sense.
    /// </summary>
    /// <param name="program">The program.</param>
    /// <param name="options">Those that concern landscapes must be left out.</param>
    /// <param name="stop">Ends the run early with its best solution and a valid bound.</param>
    /// <exception cref="InputException">
    /// The program or the options cannot be used, or the program is infeasible.
    /// </exception>
    /// <exception cref="NoAnswerException">The run ended before it had a solution and a bound.</exception>
    public RunResult Solve(ITwoStageProgram program, RunOptions? options = null, CancellationToken stop = default) =>
        Run(new ScenarioPath("", ""), _ => new StochasticInstance(program), options, stop);

    private RunResult Run(
        ScenarioPath path,
        Func<ScenarioPath, Instance> read,
        RunOptions? options,
        CancellationToken stop
    )
    {
        var started = Started ?? DateTimeOffset.UtcNow;
        using var clock = new AwakeClock(TimeProvider.System);
        var problems = new OptionProblems();
        problems.Require(Threads >= 1, "threads", Threads, "Give 1 or more.");
        problems.ThrowIfAny();
        if (Threads > 1)
        {
            _ = Task.Run(WarmUp.Run, CancellationToken.None);
        }

        var instance = read(path);
        path.Protect(
            instance.Inputs.Select(input => input.Path),
            OutputFolder is null ? [] : OutputFiles.In(OutputFolder)
        );
        return new LocalRunner(instance, options ?? new RunOptions())
        {
            Threads = Threads,
            Progress = Progress,
            Started = started,
            Clock = clock,
        }.Run(OutputFolder, stop);
    }
}
