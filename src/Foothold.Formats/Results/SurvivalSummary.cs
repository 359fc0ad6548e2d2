using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>Whether the species lasts, and what that owes to colonists from outside the map, in words.</summary>
internal static class SurvivalSummary
{
    // A forecast rests on outside colonists if it loses this share without them.
    private const double MuchOfForecast = 0.05;

    // Chances below this are not worth a line.
    private const double Slight = 0.001;

    /// <summary>Null without fresh samples.</summary>
    public static string? Persistence(RunResult result)
    {
        if (result.Persistence is not { } chances)
        {
            return null;
        }

        var who = result.Releases is [_, ..] ? "today's or released populations" : "today's populations";
        var whose = result.Species is { Count: > 1 } ? "For the species most at risk, " + who : Capital(who);
        return $"{whose} still have descendants in year {result.Horizon} in {Futures(chances.Plan)}, "
            + $"against {Share(chances.Nothing)} if nothing is bought.";
    }

    /// <summary>Null unless the forecast rests on them.</summary>
    public static string? Outside(RunResult result) =>
        result is { Validation: { } fresh, WithoutOutside: { } alone } && alone.Mean < (1 - MuchOfForecast) * fresh.Mean
            ? $"This forecast rests on colonists from outside the map: without them, expect {Value(alone.Mean)}."
            : null;

    /// <summary>For the terminal, which leaves out what says nothing new.</summary>
    public static IEnumerable<string> Lines(RunResult result)
    {
        if (result.Persistence is { Nothing.Mean: <= 1 - Slight } && Persistence(result) is { } persistence)
        {
            yield return persistence;
        }

        if (result is { WithoutOutside: not null, ExtinctionRisk: { Nothing.Mean: >= Slight } empty })
        {
            yield return $"Counting outside colonists, the map is empty in that one year in {Futures(empty.Plan)}, "
                + $"against {Share(empty.Nothing)}.";
        }
    }

    /// <summary>For a table. A chance that no future contradicted is not called certain.</summary>
    public static string Cell(Estimate chance) =>
        chance.Mean switch
        {
            0 => "none seen",
            1 => "all seen",
            var share => Percent(share),
        };

    private static string Futures(Estimate chance) =>
        chance.Mean is 0 or 1
            ? $"{Share(chance)} of the {Count(chance.Samples, "future")}"
            : $"{Share(chance)} of futures (95% interval {Percent(chance.Low)} to {Percent(chance.High)})";

    private static string Share(Estimate chance) =>
        chance.Mean switch
        {
            0 => "none",
            1 => "all",
            var share => Percent(share),
        };

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
