using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Foothold.Core;

namespace Foothold.Cli.Commands;

/// <summary>The flags that stand for <see cref="RunOptions"/>.</summary>
internal sealed class RunOptionSet
{
    private readonly Option<string> budget = new("--budget")
    {
        Description = "An amount, or a share of all the land for sale, such as 10%.",
    };
    private readonly Option<string> budgets = new("--budgets")
    {
        Description = "The budgets of a sweep, such as 5%,10%,20%.",
    };
    private readonly Option<int?> maxParcels = new("--max-parcels")
    {
        Description = "The most parcels to buy, required ones included.",
    };
    private readonly Option<string[]> require = new("--require")
    {
        Description = "Parcels that this run must buy, such as 12,40.",
        HelpName = "ids",
    };

    private readonly Option<string[]> exclude = new("--exclude")
    {
        Description = "Parcels that this run cannot have, such as 12,40.",
        HelpName = "ids",
    };

    private readonly Option<string> from = new("--from")
    {
        Description = "An earlier run to go on from: its result.json or folder, or with submit its id.",
        HelpName = "run",
    };

    private readonly Option<int?> alternatives = new("--alternatives")
    {
        Description = "How many clearly different, nearly as good plans to look for (up to 5).",
    };

    private readonly Option<SampleCount> samples = new("--samples")
    {
        Description = "How many samples to plan on, or auto for the best plan in expectation.",
        CustomParser = Samples,
    };
    private readonly Option<double?> trueGap = new("--true-gap")
    {
        Description = "With auto samples, the true gap to stop at, as 1% (default) or 0.01.",
        CustomParser = ParseShare,
    };
    private readonly Option<long?> seed = new("--seed") { Description = "The seed of every random draw." };
    private readonly Option<int?> horizon = new("--horizon")
    {
        Description = "The year in which occupied patches are counted.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description = "dd (default), paper, exact, flat or greedy.",
    };
    private readonly Option<double?> gap = new("--gap")
    {
        Description = "The gap to stop at, as 1% (default) or 0.01; 0 proves optimality.",
        CustomParser = ParseShare,
    };
    private readonly Option<double?> timeLimit = new("--time-limit")
    {
        Description = "Seconds for the whole run (default 300).",
    };
    private readonly Option<int?> validationSamples = new("--validation-samples")
    {
        Description = "How many fresh samples score the plan (default 2000).",
    };
    private readonly Option<int?> replicates = new("--replicates")
    {
        Description = "Solve this many independent sets of samples, and limit the true gap.",
    };
    private readonly Option<int?> maxIterations = new("--max-iterations")
    {
        Description = "The most iterations of the decomposition.",
    };
    private readonly Option<bool> noClose = new("--no-close")
    {
        Description = "Run the decomposition alone, with no branching after it.",
    };
    private readonly Option<int?> clusterSize = new("--cluster-size")
    {
        Description = "How many samples share a subproblem.",
    };
    private readonly Option<string> clustering = new("--clustering")
    {
        Description = "How clusters are formed: dissimilar (default) or random.",
    };
    private readonly Option<bool> integerPartition = new("--integer-partition")
    {
        Description = "Keep only a share of the choices whole in each subproblem.",
    };
    private readonly Option<double?> threshold = new("--threshold")
    {
        Description = "The share of the votes that settles a choice (default 0.9).",
        CustomParser = ParseShare,
    };

    /// <param name="only">The names of the flags that the command takes; all of them if empty.</param>
    public RunOptionSet(Command command, params string[] only)
    {
        Option[] all =
        [
            budget,
            budgets,
            maxParcels,
            require,
            exclude,
            from,
            alternatives,
            samples,
            seed,
            horizon,
            method,
            gap,
            trueGap,
            timeLimit,
            validationSamples,
            replicates,
            maxIterations,
            noClose,
            clusterSize,
            clustering,
            integerPartition,
            threshold,
        ];
        foreach (var option in all.Where(option => only.Length == 0 || only.Contains(option.Name)))
        {
            command.Add(option);
        }
    }

    /// <summary>The flags that say which plans are allowed, besides the budget.</summary>
    public static string[] Choosing => ["--max-parcels", "--require", "--exclude"];

    /// <summary>The flags that say which samples are drawn.</summary>
    public static string[] Sampling => ["--samples", "--seed", "--horizon"];

    /// <summary>The flags that say how to solve, whatever the question.</summary>
    public static string[] Solving =>
        [
            "--method",
            "--gap",
            "--time-limit",
            "--max-iterations",
            "--no-close",
            "--cluster-size",
            "--clustering",
            "--integer-partition",
            "--threshold",
        ];

    public RunOptions Read(ParseResult parsed) =>
        new()
        {
            Budget = parsed.GetValue(budget),
            Budgets = parsed.GetValue(budgets) is { } list ? BudgetList.Split(list) : null,
            MaxParcels = parsed.GetValue(maxParcels),
            Require = parsed.GetValue(require) is [_, ..] required ? required : null,
            Exclude = parsed.GetValue(exclude) is [_, ..] excluded ? excluded : null,
            From = parsed.GetValue(from),
            Alternatives = parsed.GetValue(alternatives),
            Samples = parsed.GetValue(samples)?.Number,
            AutoSamples = parsed.GetValue(samples) is { Number: null } ? true : null,
            TrueGap = parsed.GetValue(trueGap),
            Seed = parsed.GetValue(seed),
            Horizon = parsed.GetValue(horizon),
            Method = parsed.GetValue(method),
            Gap = parsed.GetValue(gap),
            TimeLimit = parsed.GetValue(timeLimit),
            ValidationSamples = parsed.GetValue(validationSamples),
            Replicates = parsed.GetValue(replicates),
            MaxIterations = parsed.GetValue(maxIterations),
            NoClose = parsed.GetValue(noClose) ? true : null,
            ClusterSize = parsed.GetValue(clusterSize),
            Clustering = parsed.GetValue(clustering),
            IntegerPartition = parsed.GetValue(integerPartition) ? true : null,
            Threshold = parsed.GetValue(threshold),
        };

    private static SampleCount Samples(ArgumentResult argument)
    {
        var text = argument.Tokens[0].Value.Trim();
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var count))
        {
            return new SampleCount(count);
        }

        if (!text.Equals("auto", StringComparison.OrdinalIgnoreCase))
        {
            argument.AddError($"--samples: \"{text}\" cannot be used. Give a whole number, or auto.");
        }

        return new SampleCount(null);
    }

    private static double? ParseShare(ArgumentResult argument)
    {
        var text = argument.Tokens[0].Value.Trim();
        if (Share.Parse(text) is { } share)
        {
            return share;
        }

        argument.AddError(
            $"{(argument.Parent as OptionResult)?.Option.Name}: \"{text}\" is not a share. Write it like 1% or 0.01."
        );
        return null;
    }

    /// <param name="Number">Null for auto.</param>
    private sealed record SampleCount(int? Number);
}
