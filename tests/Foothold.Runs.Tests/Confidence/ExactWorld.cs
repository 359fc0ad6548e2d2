using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Tests.Confidence;

public enum WorldKind
{
    Ordinary,
    Dying,

    /// <summary>
    /// The last patch is reached in one future of 100 to 10,000, and is on average worth more than all others.
    /// </summary>
    RarePrize,
}

public enum Aim
{
    Mean,
    Risk,
    WorstSpecies,
    LeastCost,
}

/// <summary>
/// A random scenario of seven patches, each its own parcel, in which every plan's true score is known.
/// </summary>
internal sealed class ExactWorld
{
    private const int Patches = 7;
    private const int Horizon = 3;

    private readonly Random random;
    private readonly WorldKind kind;
    private readonly double rarity;

    public ExactWorld(int seed, WorldKind kind, Aim aim)
    {
        random = new Random(seed + (1000 * (int)kind));
        this.kind = kind;
        rarity = Math.Pow(10, -2 - (2 * random.NextDouble()));
        Parcel[] parcels = [.. Enumerable.Range(0, Patches).Select(NextParcel)];
        var landscape = new Landscape([.. Enumerable.Range(0, Patches).Select(NextPatch)], parcels);
        var count = aim is Aim.WorstSpecies or Aim.LeastCost ? 1 + (seed % 2) : 1;
        LinksModel[] models = [.. Enumerable.Range(0, count).Select(_ => NextModel())];
        var budget = Math.Floor((aim == Aim.LeastCost ? 0.8 : 0.45) * landscape.CostOfEverything);
        var risk = aim == Aim.Risk ? 0.2 + (0.6 * random.NextDouble()) : 1;

        var plans = Enumerable
            .Range(0, 1 << (Patches - 1))
            .Select(set => Enumerable.Range(1, Patches - 1).Where(parcel => ((set >> (parcel - 1)) & 1) == 1).ToArray())
            .Select(plan => (Plan: plan, Cost: plan.Sum(parcel => parcels[parcel].Cost)))
            .Where(one => one.Cost <= budget)
            .ToList();
        var values = plans.ConvertAll(one =>
            Array.ConvertAll(models, model =>
                ExactChain.Value(landscape, ExactChain.Run(landscape, model, one.Plan, Horizon), risk)
            )
        );

        // Some targets are out of reach, and some only just within it.
        var bySpecies = aim is Aim.WorstSpecies or Aim.LeastCost;
        double[] targets =
        [
            .. models.Select(
                (_, one) => bySpecies ? (0.4 + (0.7 * random.NextDouble())) * values.Max(each => each[one]) : 1
            ),
        ];
        Plans = plans
            .Zip(values, (one, each) =>
                (
                    Key: string.Join(' ', one.Plan),
                    one.Cost,
                    Score: each.Zip(targets, (value, target) => value / target).Min()
                )
            )
            .ToDictionary(one => one.Key, one => (one.Cost, one.Score));
        var objective = aim switch
        {
            Aim.WorstSpecies => ObjectiveKind.WorstSpecies,
            Aim.LeastCost => ObjectiveKind.LeastCost,
            _ => ObjectiveKind.Expected,
        };
        Scenario = new Scenario
        {
            Name = $"{kind} {aim} {seed}",
            Landscape = landscape,
            Species =
            [
                .. models.Select(
                    (model, one) =>
                        new Species(bySpecies ? $"s{one}" : "", landscape, model)
                        {
                            Target = bySpecies ? targets[one] : null,
                        }
                ),
            ],
            Goal = new Goal(objective, risk),
            Horizon = Horizon,
            Budget = new Budget(budget, false),
            AutoSamples = true,
            Samples = 20,
            Seed = seed,
        };
    }

    public Scenario Scenario { get; }

    /// <summary>Those within the budget, by their ids with spaces between.</summary>
    public Dictionary<string, (double Cost, double Score)> Plans { get; }

    public double ScoreOf(IEnumerable<string> plan) => Plans[string.Join(' ', plan)].Score;

    private bool IsPrize(int patch) => kind == WorldKind.RarePrize && patch == Patches - 1;

    private Parcel NextParcel(int place) =>
        new($"{place}", random.Next(10, 40), place == 0 ? ParcelStatus.Conserved : ParcelStatus.Available);

    private Patch NextPatch(int place)
    {
        var weight = IsPrize(place) ? (1 + (3 * random.NextDouble())) / rarity : 0.1 + random.NextDouble();
        return new($"t{place}", default, 0, weight, place == 0 || (place == 3 && random.Next(2) == 0), [place]);
    }

    private LinksModel NextModel()
    {
        var (strongest, leastExtinction) = kind == WorldKind.Dying ? (0.3, 0.55) : (0.6, 0.1);
        var links =
            from source in Enumerable.Range(0, Patches)
            from target in Enumerable.Range(0, Patches)
            where source != target && !IsPrize(source) && !IsPrize(target) && random.Next(2) == 0
            select new LinkChance(source, target, strongest * random.NextDouble());
        LinkChance[] rare = kind == WorldKind.RarePrize ? [new(0, Patches - 1, rarity / 2)] : [];
        return new LinksModel(
            [.. links, .. rare],
            [.. Enumerable.Range(0, Patches).Select(_ => leastExtinction + (0.3 * random.NextDouble()))]
        );
    }
}
