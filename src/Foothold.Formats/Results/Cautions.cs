using Foothold.Core.Decomposition;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Results;

/// <summary>What a reader must know before any figure. These sentences stand at the top of every answer.</summary>
internal static class Cautions
{
    /// <summary>Fewer fresh futures than this make no forecast.</summary>
    public const int FewestFutures = 30;

    public static IEnumerable<string> Of(Scenario scenario)
    {
        if (scenario.Placeholders is [_, ..] names)
        {
            yield return $"These numbers are still placeholders: {string.Join(", ", names)}. "
                + "So the figures say nothing of the real species. Replace them, or fit the model to surveys. "
                + $"If they are right, take the word {Placeholders.Mark} out of the scenario.";
        }

        foreach (var fit in FitSummary.Of(scenario).Where(fit => fit.IsTrusted != true))
        {
            yield return fit.Species.Length > 0 ? $"{fit.Species}: {fit.Verdict}" : fit.Verdict;
        }
    }

    public static string OfNoForecast(string stopReason) =>
        stopReason == StopReasons.Cancelled
            ? $"There is no forecast: the run was cancelled before it had tried {FewestFutures} fresh futures."
            : $"There is no forecast: the time limit was too short to try even {FewestFutures} fresh futures. "
                + "Allow more time.";

    /// <summary>For a run that was asked for few, or has few cascades to spare.</summary>
    public static IEnumerable<string> OfFewFutures(Scenario scenario, Estimate? validation) =>
        validation is { Samples: < FewestFutures and var count } && !scenario.IsCertain
            ?
            [
                $"The forecast rests on {Phrases.Count(count, "fresh future")}, which is too few to quote. "
                    + $"It takes {FewestFutures} or more.",
            ]
            : [];
}
