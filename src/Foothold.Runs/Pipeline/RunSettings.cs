using System.Globalization;
using Foothold.Core.Decomposition;

namespace Foothold.Runs.Pipeline;

/// <summary>The options that every kind of instance shares, checked and with their defaults filled in.</summary>
/// <param name="ClusterSize">Null to let the instance choose.</param>
internal sealed record RunSettings(SolveSettings Solve, double TimeLimit, int? ClusterSize, bool Dissimilar)
{
    public const double DefaultTimeLimit = 300;
    private const double LongestTimeLimit = 30 * 24 * 3600;

    public string Method => Solve.Method.ToString().ToLowerInvariant();

    /// <exception cref="InputException">An option is out of range, or two do not go together.</exception>
    public static RunSettings From(RunOptions options)
    {
        var problems = new OptionProblems();
        var method = Enum.GetValues<Method>()
            .Cast<Method?>()
            .FirstOrDefault(known => $"{known}".Equals(options.Method ?? "dd", StringComparison.OrdinalIgnoreCase));
        problems.Require(method is not null, "method", options.Method, "Choose dd, paper, exact, flat or greedy.");
        problems.Require(
            options.Gap is null or (>= 0 and < 1),
            "gap",
            options.Gap,
            "Give a share from 0 to below 1, such as 0.01 or 1%."
        );
        problems.Require(
            options.TimeLimit is null or (> 0 and <= LongestTimeLimit),
            "time-limit",
            options.TimeLimit,
            "Give seconds above 0, up to 30 days."
        );
        problems.Require(
            options.MaxIterations is null or >= 1,
            "max-iterations",
            options.MaxIterations,
            "Give 1 or more; for none, use --method exact."
        );
        problems.Require(options.ClusterSize is null or >= 1, "cluster-size", options.ClusterSize, "Give 1 or more.");
        problems.Require(
            options.Clustering is null or "dissimilar" or "random",
            "clustering",
            options.Clustering,
            "Choose dissimilar or random."
        );
        problems.Require(
            options.Threshold is null or (> 0.5 and <= 1),
            "threshold",
            options.Threshold,
            "Give a share above 0.5 and at most 1."
        );
        problems.ThrowIfAny();
        var solve = new SolveSettings(method.GetValueOrDefault(), options.Gap ?? 0.01)
        {
            MaxIterations = options.MaxIterations,
            Close = options.NoClose != true,
            IntegerPartition = options.IntegerPartition == true,
        };
        return new RunSettings(
            solve with
            {
                Threshold = options.Threshold ?? solve.Threshold,
            },
            options.TimeLimit ?? DefaultTimeLimit,
            options.ClusterSize,
            options.Clustering != "random"
        );
    }

    /// <summary>By command-line name, for the result: these and the instance's own, less any that is null.</summary>
    public Dictionary<string, string> Describe(params (string Name, object? Value)[] own)
    {
        var isAuto = own.Contains(("samples", "auto"));
        var iterates = Solve.Method is Core.Decomposition.Method.Dd or Core.Decomposition.Method.Paper;
        (string Name, object? Value)[] shared =
        [
            ("method", Method),
            ("gap", isAuto ? null : Solve.Gap),
            ("time-limit", TimeLimit),
            ("max-iterations", Solve.MaxIterations),
            ("no-close", Solve.Close ? null : "true"),
            ("cluster-size", ClusterSize),
            ("clustering", Dissimilar ? null : "random"),
            ("integer-partition", Solve.IntegerPartition ? "true" : null),
            ("threshold", iterates && !isAuto ? Solve.Threshold : null),
        ];
        return own.Concat(shared)
            .Where(setting => setting.Value is not null)
            .ToDictionary(
                setting => setting.Name,
                setting => string.Create(CultureInfo.InvariantCulture, $"{setting.Value}")
            );
    }
}
