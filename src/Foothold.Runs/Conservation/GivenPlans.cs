using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>Turns plans that the user brings into offers, and says where they overspend.</summary>
internal static class GivenPlans
{
    /// <summary>A purchase with no year is made as soon as the money allows, in the order of the file.</summary>
    /// <exception cref="InputException">A year lies past the horizon.</exception>
    public static List<Offer> OffersOf(Scenario scenario, PlanFile plan)
    {
        var landscape = scenario.Landscape;
        var budget = scenario.Budget.AmountFor(landscape);
        int[] years = [.. scenario.Instalments.Select(one => one.Year).Prepend(0)];
        List<Offer> offers =
        [
            .. plan.Releases.Select(patch => new Offer(patch, 0, IsRelease: true)),
            .. landscape.ParcelsThatAre(ParcelStatus.Required).Select(parcel => new Offer(parcel, 0)),
        ];
        var spent = offers.Sum(offer => CostOf(landscape, offer));
        foreach (var (parcel, given) in plan.Order)
        {
            spent += landscape.Parcels[parcel].Cost;
            var year = years is [_]
                ? 0
                : given
                    ?? years.FirstOrDefault(year => spent <= scenario.MoneyBy(year, budget) * (1 + 1e-12), years[^1]);
            offers.Add(
                year <= scenario.Horizon
                    ? new Offer(parcel, year)
                    : throw new InputException(
                        plan.Name,
                        null,
                        $"A purchase in year {year} lies past the horizon.",
                        "Count years from now, which is year 0."
                    )
            );
        }

        return offers;
    }

    public static IEnumerable<string> RemarksOnDates(Scenario scenario, PlanFile plan, List<Offer> offers)
    {
        var isYearly = scenario.Instalments.Count > 0;
        if (plan.Order.Any(one => isYearly ? one.Year is null : one.Year > 0))
        {
            yield return isYearly
                ? $"{plan.Name} gives no years, so its parcels were bought in its order as the money came."
                : $"{plan.Name} has years of purchase, and the scenario has all its money now, "
                    + "so everything was bought now.";
        }

        var budget = scenario.Budget.AmountFor(scenario.Landscape);
        foreach (var year in offers.Select(offer => offer.Year).Distinct().Order())
        {
            var (spent, money) = (
                offers.Where(offer => offer.Year <= year).Sum(offer => CostOf(scenario.Landscape, offer)),
                scenario.MoneyBy(year, budget)
            );
            if (money < budget && spent > money * (1 + 1e-12))
            {
                yield return $"By year {year}, {plan.Name} spends {Figures.Money(spent - money)} "
                    + "more than has arrived.";
            }
        }
    }

    private static double CostOf(Landscape landscape, Offer offer) =>
        offer.IsRelease ? landscape.Patches[offer.Place].ReleaseCost ?? 0 : landscape.Parcels[offer.Place].Cost;
}
