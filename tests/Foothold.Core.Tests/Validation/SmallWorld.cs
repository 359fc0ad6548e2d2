using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;

namespace Foothold.Core.Tests.Validation;

/// <summary>
/// A random landscape with listed links, and two plain ways of scoring a plan that share no code with the simulator.
/// </summary>
internal sealed class SmallWorld
{
    private readonly LinksModel model;

    /// <summary>Parcel 0 is conserved, and holds the occupied patch 0.</summary>
    public SmallWorld(int seed, int patches, int parcels, int linksEach = 3)
    {
        var random = new Random(seed);
        int[] Owners(int patch) =>
            patch < parcels ? [patch] : [.. new[] { random.Next(parcels), random.Next(parcels) }.Distinct()];
        Landscape = new Landscape(
            [
                .. Enumerable
                    .Range(0, patches)
                    .Select(i => new Patch(
                        $"t{i}",
                        default,
                        0,
                        i % 5 == 4 ? 0 : 0.1 + random.NextDouble(),
                        i % 4 == 0,
                        Owners(i)
                    )),
            ],
            [
                .. Enumerable
                    .Range(0, parcels)
                    .Select(i => new Parcel(
                        $"p{i}",
                        random.Next(1, 100),
                        i == 0 ? ParcelStatus.Conserved : ParcelStatus.Available
                    )),
            ]
        );
        model = new LinksModel(
            [
                .. Enumerable
                    .Range(0, patches)
                    .SelectMany(from =>
                        Enumerable
                            .Range(1, linksEach)
                            .Select(step => new LinkChance(from, (from + step) % patches, 0.6 * random.NextDouble()))
                    ),
            ],
            [.. Enumerable.Range(0, patches).Select(_ => 0.1 + (0.3 * random.NextDouble()))]
        );
    }

    public Landscape Landscape { get; }

    public SpreadModel Model => model;

    public IFutures Futures(long seed) =>
        new DrawnFutures(Dispersal.Of(Landscape, model), seed, SamplePurpose.Validation);

    public double Weigh(IEnumerable<int> patches) => patches.Order().Sum(patch => Landscape.Patches[patch].Weight);

    /// <summary>The patches occupied after some years of one sample.</summary>
    public HashSet<int> Follow(IFutures futures, int[] plan, int sample, int years)
    {
        var open = Landscape.ProtectedBy(plan);
        var targets = new int[open.Length];
        var occupied = Enumerable
            .Range(0, open.Length)
            .Where(patch => open[patch] && Landscape.Patches[patch].Occupied)
            .ToHashSet();
        for (var year = 1; year <= years; year++)
        {
            occupied =
            [
                .. occupied
                    .SelectMany(from => targets[..futures.Spread(sample, year, from, targets)])
                    .Where(to => open[to]),
            ];
        }

        return occupied;
    }

    /// <summary>
    /// The exact value and risk of extinction, from the Markov chain over all sets of occupied patches.
    /// </summary>
    public (double Value, double Extinction) Exact(int[] plan, int years)
    {
        var open = Landscape.ProtectedBy(plan);
        int[] patches = [.. Enumerable.Range(0, open.Length)];
        static bool Has(int set, int patch) => ((set >> patch) & 1) == 1;
        double Empty(int set, int to) =>
            !open[to]
                ? 1
                : model
                    .Links.Where(link => link.To == to && Has(set, link.From))
                    .Aggregate(Has(set, to) ? model.Extinction[to] : 1, (chance, link) =>
                        chance * (1 - link.Probability)
                    );

        var chances = new double[1 << open.Length];
        chances[patches.Where(patch => open[patch] && Landscape.Patches[patch].Occupied).Sum(patch => 1 << patch)] = 1;
        for (var year = 0; year < years; year++)
        {
            var next = new double[chances.Length];
            for (var set = 0; set < chances.Length; set++)
            {
                var empty = Array.ConvertAll(patches, to => Empty(set, to));
                for (var after = 0; after < next.Length; after++)
                {
                    next[after] += patches.Aggregate(chances[set], (chance, to) =>
                        chance * (Has(after, to) ? 1 - empty[to] : empty[to])
                    );
                }
            }

            chances = next;
        }

        return (
            chances.Select((chance, set) => chance * Weigh(patches.Where(patch => Has(set, patch)))).Sum(),
            chances[0]
        );
    }

    /// <summary>By plan and sample, from the engine.</summary>
    public double[][] Score(IFutures futures, int horizon, int[][] plans, int first, int count, CancellationToken stop)
    {
        var sites = SiteMap.OfParcels(Landscape);
        var race = Race.Run(
            sites,
            horizon,
            plans,
            FutureSeries.Numbered(sites, futures, new(first, count)),
            count,
            new Effort(stop)
        );
        return Array.ConvertAll(race.Values, measures => measures[0]);
    }
}
