using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>
/// The rules on settings that a caller may override after reading: budget, parcel limit, samples and horizon.
/// </summary>
internal static class ScenarioRules
{
    /// <exception cref="InputException">No plan can be made with these settings.</exception>
    public static void Check(Scenario scenario)
    {
        List<InputProblem> problems =
        [
            .. Ranges(scenario),
            .. RequiredParcels(scenario),
            .. StoredCascades(scenario),
            .. Dates(scenario),
        ];
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }

    private static IEnumerable<InputProblem> Ranges(Scenario scenario)
    {
        var file = scenario.Origin.ScenarioFile;
        if (scenario.Samples is < 1 or > Limits.Samples)
        {
            yield return new(
                file,
                "samples",
                $"{scenario.Samples} samples cannot be used.",
                $"Ask for 1 to {Limits.Samples:N0}."
            );
        }

        if (scenario is { AutoSamples: true, Model: null })
        {
            yield return new(
                file,
                "samples",
                "\"auto\" draws futures from a model, and the scenario has none.",
                "Add a model, or say how many of the cascades to plan on."
            );
        }

        if (scenario.Horizon is < 1 or > Limits.Years)
        {
            yield return new(
                file,
                "horizon",
                $"A horizon of {scenario.Horizon} years cannot be used.",
                $"Ask for 1 to {Limits.Years:N0}."
            );
        }

        if (!double.IsFinite(scenario.Budget.AmountFor(scenario.Landscape)))
        {
            yield return new(
                file,
                "budget",
                $"A budget of {scenario.Budget} is too large to count.",
                "100% buys everything."
            );
        }
    }

    private static IEnumerable<InputProblem> RequiredParcels(Scenario scenario)
    {
        var landscape = scenario.Landscape;
        var origin = scenario.Origin;
        var required = landscape.ParcelsThatAre(ParcelStatus.Required);
        var cost = required.Sum(parcel => landscape.Parcels[parcel].Cost);
        var budget = scenario.MoneyBy(0, scenario.Budget.AmountFor(landscape));
        var rows =
            origin.ParcelRows.Count == 0
                ? null
                : Phrases.Rows([.. required.Select(parcel => origin.ParcelRows[parcel])]);
        var ids = Phrases.Some([.. required.Select(parcel => landscape.Parcels[parcel].Id)]);

        // The slack forgives rounding only: 0.1 + 0.2 fits a budget of 0.3.
        if (cost > budget * (1 + 1e-12))
        {
            var which = scenario.Instalments.Count > 0 ? "the budget of year 0" : "the budget";
            var enough = Math.Ceiling(Math.Round(cost * 100, 10)) / 100;
            yield return new(
                origin.ParcelsFile,
                rows,
                $"The required parcels ({ids}) cost {Phrases.Amount(cost)}, and {which} is {Phrases.Amount(budget)}.",
                FormattableString.Invariant(
                    $"Raise the budget to {enough}, or make some of them available or conserved."
                )
            );
        }

        if (required.Length > scenario.MaxParcels)
        {
            yield return new(
                origin.ParcelsFile,
                rows,
                $"maxParcels is {scenario.MaxParcels}, fewer than the required parcels ({ids}).",
                $"Raise maxParcels to {required.Length}, or make some of them available or conserved."
            );
        }
    }

    private static IEnumerable<InputProblem> StoredCascades(Scenario scenario)
    {
        if (scenario.Cascades is not { } cascades)
        {
            yield break;
        }

        var file = scenario.Origin.CascadesFile;
        if (scenario.Samples > cascades.Count)
        {
            yield return new(
                file,
                null,
                $"The file holds {Phrases.Count(cascades.Count, "sample")}, and {scenario.Samples} were asked for.",
                $"Set samples to {cascades.Count} or fewer, or supply more cascades."
            );
        }

        var years = cascades.Select(cascade => cascade.Years).DefaultIfEmpty().Max();
        if (scenario.Horizon > years)
        {
            yield return new(
                file,
                null,
                $"The cascades end in year {years}, and the horizon is {scenario.Horizon}.",
                $"Set horizon to {years} or less. "
                    + $"If nothing lives that long, add the row \"1,{scenario.Horizon},,\" to say so."
            );
        }
    }

    public static IEnumerable<InputProblem> Dates(Scenario scenario)
    {
        var file = scenario.Origin.ScenarioFile;
        if (scenario.Instalments is [.., var last] && last.Year > scenario.Horizon)
        {
            yield return new(
                file,
                "budget",
                $"Money arrives in year {last.Year}, after the horizon of {scenario.Horizon}.",
                "Leave it out, or lengthen the horizon."
            );
        }

        var isPlain = scenario is { Species.Count: 1, Instalments.Count: 0 };
        if (
            !isPlain
            && Expansion.CountPatches(scenario.Species, scenario.ListOffers()) is > Limits.SolverPatches and var count
        )
        {
            yield return new(
                file,
                null,
                $"Species, dates and losses make {count:N0} patches of these, "
                    + $"past the limit of {Limits.SolverPatches:N0}.",
                "Give fewer species or dates, or merge patches. With lossRisk, keep each patch to one or two parcels."
            );
        }
    }
}
