using Foothold.Core.Decomposition;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// Settles whether a run chooses its own samples, where the scenario and the options both have a say.
/// </summary>
internal static class AutoSamples
{
    public const double DefaultTrueGap = 0.01;

    /// <returns>
    /// The scenario with its samples settled, and with a note on any option that changed or lost its effect.
    /// </returns>
    public static Scenario Apply(Scenario scenario, RunOptions options, Method method, OptionProblems problems)
    {
        var isAsked = options.AutoSamples == true;
        problems.Require(
            !isAsked || options.Samples is null,
            "samples",
            options.Samples,
            "Give a number or auto, not both."
        );
        problems.Require(
            options.TrueGap is null or (>= 0 and < 1),
            "true-gap",
            options.TrueGap,
            "Give a share from 0 to below 1, such as 0.01 or 1%."
        );

        (string Name, object? Value)[] forFixed =
        [
            ("method", method is Method.Dd or Method.Greedy ? null : options.Method),
            ("replicates", options.Replicates > 1 ? options.Replicates : null),
            ("cluster-size", options.ClusterSize),
            ("clustering", options.Clustering),
            ("integer-partition", options.IntegerPartition == true ? "true" : null),
            ("threshold", options.Threshold),
        ];
        var given = Array.FindAll(forFixed, option => option.Value is not null);
        var splitSamples = given.Where(option =>
            option.Name != "replicates" && (option.Name != "method" || method != Method.Exact)
        );
        foreach (var (name, value) in scenario.Objective.IsPlain ? [] : splitSamples)
        {
            problems.Require(
                false,
                name,
                value,
                "It is the paper's way to solve for a mean over samples, so it cannot be combined with a risk or targets: leave it out."
            );
        }

        foreach (var (name, value) in isAsked ? given : [])
        {
            problems.Require(
                false,
                name,
                value,
                "It needs a fixed number of samples: give --samples a number, or leave this out."
            );
        }

        var isAuto = isAsked || (scenario.AutoSamples && options.Samples is null && options.AutoSamples is null);
        var samples = options.Samples
            ?? (isAsked ? Scenario.AutoTrainingSamples(scenario.Cascades?.Count) : scenario.Samples);
        var wantsFixed = given
            .Select(option => option.Name)
            .Concat(options.Gap is null ? [] : ["gap"])
            .FirstOrDefault();
        List<string> notes = [.. scenario.Notes];
        if (isAuto && !isAsked && options.TrueGap is null && wantsFixed is not null)
        {
            isAuto = false;
            notes.Add(
                $"--{wantsFixed} needs a fixed number of samples, "
                    + $"so this run planned on {samples} in place of \"auto\"."
            );
        }
        else if (isAuto && options.Gap is not null)
        {
            notes.Add("--gap applies to a fixed number of samples. With auto, the run stops at --true-gap.");
        }

        var suitsTrueGap = isAuto && (isAsked || given.Length == 0);
        problems.Require(
            options.TrueGap is null || suitsTrueGap,
            "true-gap",
            options.TrueGap,
            "It needs --samples auto. With a number of samples, use --gap."
        );
        return scenario with { AutoSamples = isAuto, Samples = samples, Notes = notes };
    }
}
