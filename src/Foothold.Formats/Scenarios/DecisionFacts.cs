using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>
/// What a scenario asks beyond one species and one purchase, in a line for each thing. The review and the report share
/// them.
/// </summary>
internal static class DecisionFacts
{
    public static IEnumerable<(string Topic, string Text)> Of(Scenario scenario)
    {
        var landscape = scenario.Landscape;
        if (!scenario.Objective.IsPlain)
        {
            var tail = $"mean over the worst {scenario.Goal.Risk * 100:0.##}% of futures";
            var basis = scenario.Goal.Risk < 1 ? $", by each species' {tail}" : "";
            yield return (
                "Objective",
                scenario.Goal.Kind switch
                {
                    ObjectiveKind.LeastCost => $"the least cost at which every target is reached{basis}",
                    ObjectiveKind.WorstSpecies => $"the highest share of its target for the worst-off species{basis}",
                    _ => $"the highest {tail}",
                }
            );
        }

        if (scenario.Instalments.Count > 0)
        {
            var budget = scenario.Budget.AmountFor(landscape);
            yield return (
                "Money",
                string.Join(
                    ", ",
                    scenario.Instalments.Select(one =>
                        $"{Phrases.Amount(scenario.MoneyBy(one.Year, budget))} by year {one.Year}"
                    )
                )
            );
        }

        var risks = landscape
            .Parcels.Where(parcel => parcel.Status != ParcelStatus.Conserved)
            .Select(parcel => 100 * parcel.LossRisk)
            .OfType<double>()
            .ToList();
        if (risks.Count > 0)
        {
            var range =
                risks.Min() == risks.Max() ? $"{risks[0]:0.##}%" : $"{risks.Min():0.##}% to {risks.Max():0.##}%";
            yield return (
                "Loss risk",
                $"{range} a year for an unprotected parcel, on which the species lives until then"
            );
        }

        if (landscape.Patches.Count(patch => patch.ReleaseCost is not null) is > 0 and var releases)
        {
            yield return ("Releases", $"possible on {Phrases.Count(releases, "patch")}");
        }
    }

    public static IEnumerable<(string Topic, string Text)> Of(Species species)
    {
        var target = species.Target is { } value ? $", target {Phrases.Amount(value)}" : "";
        if (species.Name.Length + target.Length > 0)
        {
            var name = species.Name.Length > 0 ? $"{Phrases.Safe(species.Name)}: " : "";
            var occupied = Phrases.Count(species.Landscape.Patches.Count(patch => patch.Occupied), "occupied patch");
            yield return ("Species", $"{name}{occupied}, weight {Phrases.Amount(species.Weight)}{target}");
        }

        if (species.Habitat is { } course)
        {
            var now = Phrases.Count(species.Landscape.Patches.Count(patch => patch.Habitat > 0), "patch");
            var ends = course.Outlooks.Zip(course.Shares, (outlook, periods) =>
                $"{periods[^1].Count(share => share > 0):N0}{Under(outlook)}"
            );
            yield return ("Habitat", $"{now} now; from year {course.Years[^1]}, {string.Join(", ", ends.Take(8))}");
        }
    }

    private static string Under(string outlook) => outlook.Length > 0 ? $" under {Phrases.Safe(outlook)}" : "";
}
