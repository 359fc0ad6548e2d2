using Foothold.Core;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Tests.Decisions;

[Flags]
public enum Features
{
    None = 0,
    Losses = 1,
    Species = 2,
    Habitat = 4,
    Dates = 8,
    Releases = 16,
    Risk = 32,
    WorstSpecies = 64,
    LeastCost = 128,
}

/// <summary>A random scenario that is small enough to try every plan of.</summary>
internal sealed class DecisionCase(int seed, Features features)
{
    private const int Horizon = 4;
    private SplitMix random = new(SplitMix.Derive((ulong)seed, (ulong)features));

    public static Features Mixture(int seed)
    {
        var random = new SplitMix((ulong)seed);
        Features[] goals =
        [
            Features.None,
            Features.None,
            Features.Risk,
            Features.WorstSpecies,
            Features.LeastCost,
            Features.Risk | Features.WorstSpecies,
            Features.Risk | Features.LeastCost,
        ];
        return (Features)random.NextBelow(32) | goals[random.NextBelow(goals.Length)];
    }

    public Scenario Build()
    {
        Parcel[] parcels = [.. Enumerable.Range(0, Has(Features.Dates) ? 5 : 7).Select(NextParcel)];
        var landscape = new Landscape(
            [.. Enumerable.Range(0, 8).Select(patch => NextPatch(patch, parcels.Length))],
            parcels
        );
        var isBySpecies = Has(Features.WorstSpecies) || Has(Features.LeastCost);
        var count =
            Has(Features.Species) || features is Features.WorstSpecies or Features.LeastCost
                ? 1 + random.NextBelow(3)
                : 1;
        Species[] species = [.. Enumerable.Range(0, count).Select(place => NextSpecies(place, landscape, isBySpecies))];
        var required = parcels.Where(parcel => parcel.Status == ParcelStatus.Required).Sum(parcel => parcel.Cost);
        Instalment[] instalments =
        [
            new(0, required + Pick(0, 2, 4.5)),
            new(1 + random.NextBelow(2), Pick(0, 3, 5)),
            new(3 + random.NextBelow(2), Pick(1, 4, 30)),
        ];
        var objective =
            Has(Features.LeastCost) ? ObjectiveKind.LeastCost
            : Has(Features.WorstSpecies) ? ObjectiveKind.WorstSpecies
            : ObjectiveKind.Expected;
        return new Scenario
        {
            Name = $"{seed} {features}",
            Landscape = landscape,
            Species = species,
            Horizon = Horizon,
            Budget = new Budget(
                Has(Features.Dates)
                    ? instalments.Sum(one => one.Amount)
                    : required + (Has(Features.LeastCost) ? Pick(9, 100) : Pick(3, 6.5, 11)),
                false
            ),
            Instalments = Has(Features.Dates) ? instalments : [],
            MaxParcels = random.NextBelow(4) == 0 ? 2 : null,
            Samples = 2 + random.NextBelow(4),
            Seed = seed,
            Goal = new Goal(objective, Has(Features.Risk) ? Pick(0.1, 0.3, 0.5) : 1),
        };
    }

    private bool Has(Features feature) => features.HasFlag(feature);

    private double Pick(params double[] choices) => choices[random.NextBelow(choices.Length)];

    private Parcel NextParcel(int place)
    {
        ParcelStatus[] special =
        [
            ParcelStatus.Conserved,
            random.NextBelow(2) == 0 ? ParcelStatus.Required : ParcelStatus.Excluded,
        ];
        var status = place < 2 && random.NextBelow(3) > 0 ? special[place] : ParcelStatus.Available;
        return new Parcel($"p{place}", Pick(0, 1, 2, 2.5, 3, 4, 5), status)
        {
            LossRisk = Has(Features.Losses) ? Pick(0, 0.2, 0.4, 0.6, 1) : null,
        };
    }

    private Patch NextPatch(int place, int parcels)
    {
        int[] owners = random.NextBelow(4) == 0 ? [place % parcels, random.NextBelow(parcels)] : [place % parcels];
        return new Patch($"t{place}", default, 0, Pick(0, 1, 1, 1, 2), false, owners)
        {
            ReleaseCost = Has(Features.Releases) && place is 3 or 6 ? Pick(0, 1, 2.5) : null,
        };
    }

    private Species NextSpecies(int place, Landscape landscape, bool hasTarget)
    {
        var all = Enumerable.Range(0, landscape.Patches.Count).ToList();
        double[] Shares() => [.. all.Select(_ => Pick(0, 0.5, 1, 1, 1))];
        var course = Has(Features.Habitat)
            ? new HabitatCourse(
                ["dry", "wet"],
                [0, 2, 3],
                [
                    [Shares(), Shares(), Shares()],
                    [Shares(), Shares(), Shares()],
                ]
            )
            : null;
        var today = course?.Highest(0) ?? Shares();
        var own = landscape with
        {
            Patches =
            [
                .. all.Select(patch =>
                    landscape.Patches[patch] with
                    {
                        Habitat = today[patch],
                        Occupied = today[patch] > 0 && (patch == place || random.NextBelow(5) == 0),
                    }
                ),
            ],
        };
        var pairs = all.SelectMany(from =>
            all.Where(to => to != from && random.NextBelow(3) == 0)
                .Select(to => new LinkChance(from, to, Pick(0.3, 0.6, 1)))
        );
        var model = new LinksModel([.. pairs], [.. all.Select(_ => Pick(0, 0.2, 0.5))])
        {
            Background = Pick(0, 0, 0, 0.1),
        };
        return new Species($"s{place}", own, course is null ? model.Within(own.Patches) : model)
        {
            Weight = Has(Features.Species) ? Pick(0.5, 1, 2) : 1,
            Target = hasTarget ? Pick(0.5, 1, 1.5, 2) : null,
            Habitat = course,
        };
    }
}
