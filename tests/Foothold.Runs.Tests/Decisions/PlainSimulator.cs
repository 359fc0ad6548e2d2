using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Tests.Decisions;

/// <param name="Years">By parcel that is bought: when.</param>
/// <param name="Releases">Patches.</param>
internal sealed record PlainPlan(Dictionary<int, int> Years, int[] Releases);

/// <summary>The luck of one future.</summary>
/// <param name="LossYears">By parcel.</param>
/// <param name="Targets">Where a species on a patch gets to in a year. The patch after the last is the outside.</param>
internal sealed record PlainFuture(int[] LossYears, Func<int, int, int, int[]> Targets);

/// <summary>The rules as the manual states them, with nothing from the engine but the scenario's data.</summary>
internal sealed class PlainSimulator(Scenario scenario)
{
    private readonly IReadOnlyList<Parcel> parcels = scenario.Landscape.Parcels;
    private readonly IReadOnlyList<Patch> patches = scenario.Landscape.Patches;

    public IEnumerable<PlainPlan> AllowedPlans()
    {
        int[] dates = [.. scenario.Instalments.Select(one => one.Year).DefaultIfEmpty()];
        List<PlainPlan> plans =
        [
            new(
                Indices(parcels, parcel => parcel.Status == ParcelStatus.Required)
                    .ToDictionary(parcel => parcel, _ => 0),
                []
            ),
        ];
        foreach (var parcel in Indices(parcels, parcel => parcel.Status == ParcelStatus.Available))
        {
            plans =
            [
                .. plans,
                .. plans
                    .SelectMany(plan => dates.Select(year => plan with { Years = new(plan.Years) { [parcel] = year } }))
                    .Where(Allows),
            ];
        }

        foreach (var patch in Indices(patches, patch => patch.ReleaseCost is not null))
        {
            plans =
            [
                .. plans,
                .. plans.Select(plan => plan with { Releases = [.. plan.Releases, patch] }).Where(Allows),
            ];
        }

        return plans;
    }

    public PlainPlan PlanOf(RunResult result) =>
        new(
            result.Plan.ToDictionary(
                id => Indices(parcels, parcel => parcel.Id == id).Single(),
                id => result.Purchases?.Single(one => one.Id == id).Year ?? 0
            ),
            [.. Indices(patches, patch => result.Releases?.Contains(patch.Id) == true)]
        );

    public double Cost(PlainPlan plan, int byYear = int.MaxValue) =>
        plan.Years.Where(bought => bought.Value <= byYear).Sum(bought => parcels[bought.Key].Cost)
        + plan.Releases.Sum(patch => patches[patch].ReleaseCost!.Value);

    public bool Allows(PlainPlan plan) =>
        Cost(plan) <= scenario.Budget.Number
        && !(plan.Years.Count > scenario.MaxParcels)
        && scenario.Instalments.All(date =>
            Cost(plan, date.Year) <= scenario.Instalments.Where(one => one.Year <= date.Year).Sum(one => one.Amount)
        );

    /// <summary>By species: its mean, or with a risk and targets the mean of its own worst futures.</summary>
    public double[] MeansOf(PlainPlan plan, IReadOnlyList<PlainFuture> futures) =>
        [
            .. scenario.Species.Select(
                (_, species) =>
                    MeanOfWorst(
                        futures.Select(future => ValueOf(plan, species, future)),
                        scenario.Goal.Kind == ObjectiveKind.Expected ? 1 : scenario.Goal.Risk
                    )
            ),
        ];

    /// <summary>For the least cost, the lowest ratio to a target.</summary>
    public double Score(PlainPlan plan, IReadOnlyList<PlainFuture> futures)
    {
        if (scenario.Goal.Kind != ObjectiveKind.Expected)
        {
            return MeansOf(plan, futures).Zip(scenario.Species, (mean, species) => mean / species.Target!.Value).Min();
        }

        var totals = futures.Select(future =>
            scenario.Species.Select((one, species) => one.Weight * ValueOf(plan, species, future)).Sum()
        );
        return MeanOfWorst(totals, scenario.Goal.Risk);
    }

    private static double MeanOfWorst(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        var worst = share * sorted.Count;
        return (sorted.Take((int)worst).Sum() + ((worst % 1) * sorted.ElementAtOrDefault((int)worst))) / worst;
    }

    public double ValueOf(PlainPlan plan, int species, PlainFuture future)
    {
        bool Protects(int parcel, int year) =>
            parcels[parcel].Status == ParcelStatus.Conserved
            || (
                plan.Years.TryGetValue(parcel, out var bought)
                && bought <= year
                && (parcels[parcel].LossRisk is null || bought <= future.LossYears[parcel])
            );
        bool IsOpen(int patch, int year) =>
            patch == patches.Count
            || patches[patch]
                .Parcels.Any(parcel =>
                    Protects(parcel, year) || (parcels[parcel].LossRisk is not null && year < future.LossYears[parcel])
                );

        var own = scenario.Species[species].Landscape.Patches;
        var released = plan.Releases.Where(patch =>
            own[patch].Habitat > 0 && patches[patch].Parcels.Any(parcel => Protects(parcel, 0))
        );
        int[] outside = scenario.HasOutside ? [patches.Count] : [];
        var occupied = Indices(own, patch => patch.Occupied)
            .Where(patch => IsOpen(patch, 0))
            .Union(released)
            .Concat(outside)
            .ToList();
        for (var year = 1; year <= scenario.Horizon; year++)
        {
            occupied =
            [
                .. occupied
                    .SelectMany(patch => future.Targets(species, year, patch))
                    .Distinct()
                    .Where(patch => IsOpen(patch, year)),
            ];
        }

        return occupied.Except(outside).Sum(patch => patches[patch].Weight);
    }

    /// <summary>A future by the manual's chances, from random numbers of its own.</summary>
    public PlainFuture Draw(Func<double> luck)
    {
        var outlook = luck() < 0.5 ? 0 : 1;
        int[] losses =
        [
            .. parcels.Select(parcel =>
                Enumerable.Range(1, scenario.Horizon).FirstOrDefault(_ => luck() < parcel.LossRisk, int.MaxValue)
            ),
        ];
        Dictionary<(int, int, int), int[]> drawn = [];
        return new(losses, (species, year, from) =>
            drawn.TryGetValue((species, year, from), out var known)
                ? known
                : drawn[(species, year, from)] = Targets(species, year, from)
        );

        int[] Targets(int species, int year, int from)
        {
            var own = scenario.Species[species];
            var model = (LinksModel)own.Model!;

            // A habitat that does not change is in the links' chances already.
            double Habitat(int patch, int at) =>
                own.Habitat?.Shares[outlook][own.Habitat.Years.Count(first => first <= at) - 1][patch]
                ?? own.Landscape.Patches[patch].Habitat;
            if (from == patches.Count)
            {
                return [from, .. Enumerable.Range(0, from).Where(to => luck() < model.Background * Habitat(to, year))];
            }

            var links = model.Links.Where(link =>
                link.From == from && luck() < link.Probability * (own.Habitat is null ? 1 : Habitat(link.To, year))
            );
            int[] stays = Habitat(from, year) > 0 && luck() >= model.Extinction[from] ? [from] : [];
            return Habitat(from, year - 1) > 0 ? [.. stays, .. links.Select(link => link.To)] : [];
        }
    }

    private static IEnumerable<int> Indices<T>(IReadOnlyList<T> items, Func<T, bool> isWanted) =>
        Enumerable.Range(0, items.Count).Where(i => isWanted(items[i]));
}
