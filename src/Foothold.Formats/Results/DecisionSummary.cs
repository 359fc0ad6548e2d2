using Foothold.Formats.Scenarios;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>The sentences on objectives, species and dates, which the terminal and the report share.</summary>
internal static class DecisionSummary
{
    public const string LeastCost = "leastCost";
    public const string WorstSpecies = "worstSpecies";

    /// <summary>As a scenario writes it; null for the usual one.</summary>
    public static string? NameOf(ObjectiveKind objective) =>
        objective switch
        {
            ObjectiveKind.LeastCost => LeastCost,
            ObjectiveKind.WorstSpecies => WorstSpecies,
            _ => null,
        };

    /// <summary>Follows a value, as in "Expect 12.5 occupied patches in year 20".</summary>
    public static string Outcome(string? unit, int? horizon, string? objective, double? risk)
    {
        var year = horizon is null ? "" : $" in year {horizon}";
        var tail = risk is { } share ? $", over the worst {Percent(share)} of futures" : "";
        return objective == WorstSpecies
            ? $"times its target for the worst-off species{year}{tail}"
            : $"{unit ?? "occupied patches"}{year}{tail}";
    }

    public static string Outcome(RunResult result) =>
        Outcome(result.Unit, result.Horizon, result.Objective, result.Risk);

    public static string? Waiting(RunResult result) =>
        result.CostOfWaiting is { } loss ? $"With all the money now, a plan would give {MoreOrLess(loss)}." : null;

    public static string NameOf(SpeciesResult species) => species.Name.Length > 0 ? species.Name : "The species";

    public static string Line(SpeciesResult species)
    {
        var value = species.Validation is { } fresh
            ? WithInterval(fresh)
            : $"{Value(species.Value)} on the training samples";
        var aim = species.Target is { } target ? $", for a target of {Amount(target)}" : "";
        var givenUp = species.GivenUp is { Low: > 0 } loss ? $"; it gives up {Value(loss.Mean)} for the others" : "";
        var lasts = species.Persistence is { Plan: { Mean: < 1 } chance }
            ? $"; it persists in {Percent(chance.Mean)} of futures"
            : "";
        return $"{NameOf(species)}: {value}{aim}{givenUp}{lasts}.";
    }

    /// <summary>Names each species that stays short of its target.</summary>
    public static IEnumerable<string> Shortfalls(RunResult result)
    {
        foreach (var species in result.Species ?? [])
        {
            var reached = species.Validation?.Mean ?? species.Value;
            if (
                species.Target is { } target
                && (species.Validation?.High ?? reached) < Core.Objectives.Objective.Met * target
            )
            {
                var why =
                    result is { CostBound: not null, TrueGap: null }
                    && species.Value >= Core.Objectives.Objective.Met * target
                        ? " It meets it on the training samples only: plan with --samples auto."
                        : WithEverything(species);
                yield return $"{NameOf(species)} reaches {Value(reached)}, short of its target of {Amount(target)}."
                    + why;
            }
        }

        static string WithEverything(SpeciesResult species) =>
            species.Most is { } most
                ? $" With everything bought it would reach {Value(most)} on the training samples."
                : "";
    }
}
