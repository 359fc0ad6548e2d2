using Foothold.Core.Decomposition;
using Foothold.Core.Stochastic;
using Foothold.Formats.Inputs;
using Foothold.Formats.Smps;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Stochastic;

/// <summary>A program with its scenarios chosen, and the options of one run, checked against each other.</summary>
internal sealed record StochasticConfig(
    ITwoStageProgram Program,
    ProgramShape Shape,
    RunSettings Settings,
    long Seed,
    IReadOnlyList<InputFile> Inputs
);

/// <summary>Any two-stage stochastic program, from SMPS files or from code.</summary>
internal sealed class StochasticInstance : Instance
{
    // Independent blocks that make more scenarios than this are sampled, unless the user says how many to take.
    private const int MostEnumerated = 1_000;
    private const int DefaultSamples = 200;
    private readonly Func<RunOptions, (ITwoStageProgram Program, long Seed)> choose;
    private Tuple<RunOptions, StochasticConfig>? latest;

    public StochasticInstance(SmpsScenario scenario)
    {
        var model = scenario.Model;
        Inputs = model.Inputs;
        choose = options =>
        {
            var samples = options.Samples ?? scenario.Samples;
            var seed = options.Seed ?? scenario.Seed ?? 1;
            var problems = new OptionProblems();
            problems.Require(
                samples is null or (>= 1 and <= Limits.Samples),
                "samples",
                samples,
                $"Ask for 1 to {Limits.Samples:N0}."
            );
            problems.ThrowIfAny();
            var all = model.Scenarios <= (samples ?? (model.Blocks.Length == 1 ? Limits.Samples : MostEnumerated));
            return (all ? model.Enumerate() : model.Sample(samples ?? DefaultSamples, seed), seed);
        };
    }

    /// <exception cref="InputException">The program breaks the rules of its interface.</exception>
    public StochasticInstance(ITwoStageProgram program)
    {
        if (!program.Probabilities.All(p => p > 0) || !(Math.Abs(program.Probabilities.Sum() - 1) <= 1e-6))
        {
            throw new InputException(
                program.Name,
                nameof(program.Probabilities),
                "These are not the probabilities of the scenarios.",
                "Give one above zero for each, summing to 1."
            );
        }

        if (
            program.FirstStage.Count == 0
            || program.FirstStage.Any(x => !((x.IsInteger ? Math.Ceiling(x.Lower) : x.Lower) <= x.Upper))
            || program.FirstStage.CountBy(x => x.Name).Any(name => name.Value > 1)
        )
        {
            throw new InputException(
                program.Name,
                nameof(program.FirstStage),
                "The first stage is empty, repeats a name, or has bounds that no value fits.",
                "Give each variable its own name and a lower bound at most its upper."
            );
        }

        Inputs = [];
        choose = options => (program, options.Seed ?? 1);
    }

    public override IReadOnlyList<InputFile> Inputs { get; }

    /// <summary>A variable of one scenario counts as a patch for one year.</summary>
    public override RunSize Check(RunOptions options)
    {
        var config = ConfigFor(options);
        return new RunSize(
            config.Shape.Variables,
            config.Program.Probabilities.Count,
            1,
            0,
            1,
            config.Settings.TimeLimit
        );
    }

    public override StageSequence Stages(RunOptions options, RunContext context) =>
        new StochasticStages(ConfigFor(options), context);

    private StochasticConfig ConfigFor(RunOptions options)
    {
        if (latest is { } known && known.Item1 == options)
        {
            return known.Item2;
        }

        var settings = RunSettings.From(options);
        var problems = new OptionProblems();
        (string Name, object? Value)[] foreign =
        [
            ("budget", options.Budget),
            ("budgets", options.Budgets is { } budgets ? string.Join(',', budgets) : null),
            ("max-parcels", options.MaxParcels),
            ("horizon", options.Horizon),
            ("replicates", options.Replicates),
            ("samples", options.AutoSamples == true ? "auto" : null),
            ("true-gap", options.TrueGap),
            ("require", options.Require is { } required ? string.Join(',', required) : null),
            ("exclude", options.Exclude is { } excluded ? string.Join(',', excluded) : null),
            ("from", options.From),
            ("alternatives", options.Alternatives),
        ];
        foreach (var (name, value) in foreign)
        {
            problems.Require(value is null, name, value, "It applies to landscapes only: leave it out.");
        }

        var (program, seed) = choose(options);
        var shape = ProgramShape.Of(program);
        problems.Require(
            settings.Solve.Method != Method.Greedy,
            "method",
            settings.Method,
            "For a stochastic program, choose dd, paper, exact or flat."
        );
        problems.Require(
            settings.Solve.Method != Method.Exact || shape.CanClose,
            "method",
            settings.Method,
            "It needs a binary first stage or a continuous second stage: choose dd."
        );
        problems.ThrowIfAny();
        var config = new StochasticConfig(program, shape, settings, seed, Inputs);
        latest = Tuple.Create(options, config);
        return config;
    }
}
