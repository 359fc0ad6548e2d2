using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;

namespace Foothold.Tests;

/// <summary>
/// A landscape small enough for brute force, with every awkward feature, and an oracle that shares no code with the
/// solver.
/// </summary>
internal sealed record RandomCase(Landscape Landscape, Cascade[] Cascades, int Horizon, double Budget, int? MaxParcels)
{
    public Market Market => new(Landscape, Budget, MaxParcels);

    /// <summary>The highest mean over the cascades, which are all the futures that there are.</summary>
    public Problem Problem => ProblemIn(Market);

    public Problem ProblemIn(Market market, Objective? objective = null)
    {
        var futures = new FutureSupply(
            Landscape,
            new SiteMap(Landscape, market),
            Horizon,
            1,
            _ => new StoredFutures(Cascades),
            new(0, Cascades.Length)
        );
        return new Problem(market, futures, objective ?? new Objective(new Mean(), [1]));
    }

    public static RandomCase Draw(int seed, int mostParcels = 10, int? samples = null)
    {
        var random = new SplitMix(SplitMix.Derive(2012, (ulong)seed));
        var (parcelCount, costKind, weightKind) = (
            mostParcels - random.NextBelow(5),
            random.NextBelow(4),
            random.NextBelow(4)
        );
        var parcels = Enumerable
            .Range(0, parcelCount)
            .Select(i => new Parcel($"p{i}", Cost(), i == 0 && seed % 3 > 0 ? ParcelStatus.Conserved : Status()))
            .ToList();
        var patches = Enumerable
            .Range(0, parcelCount + random.NextBelow(2 * parcelCount))
            .Select(i =>
            {
                int[] owners = [i < parcelCount ? i : random.NextBelow(parcelCount)];
                owners =
                    seed % 4 == 0 && random.NextBelow(3) == 0
                        ? [.. owners.Append(random.NextBelow(parcelCount)).Distinct()]
                        : owners;
                return new Patch($"t{i}", default, 0, Weight(), i == 0 || random.NextBelow(7) == 0, owners);
            })
            .ToList();

        var (horizon, density) = (1 + random.NextBelow(7), (0.5 + random.NextDouble()) / patches.Count);
        var pairs = patches.SelectMany((_, from) => patches.Select((_, to) => new Link(from, to))).ToList();
        Cascade[] cascades =
        [
            .. Enumerable
                .Range(0, samples ?? 1 + random.NextBelow(6))
                .Select(_ => new Cascade([
                    .. Enumerable
                        .Range(0, horizon)
                        .Select(_ =>
                            pairs.Where(link => random.NextDouble() < (link.From == link.To ? 0.7 : density)).ToArray()
                        ),
                ])),
        ];

        // Often exactly the cost of some plan, or one short of it, where tolerances would show.
        var required = parcels.Where(p => p.Status == ParcelStatus.Required).ToList();
        var some = parcels.Where(p => p.Status == ParcelStatus.Available && random.NextBelow(5) < 2).Sum(p => p.Cost);
        var budget =
            required.Sum(p => p.Cost)
            + (
                random.NextBelow(3) switch
                {
                    0 => some,
                    1 => Math.Max(0, some - 1),
                    _ => Math.Floor(some * 1.3),
                }
            );
        return new RandomCase(
            new Landscape(patches, parcels),
            cascades,
            horizon,
            budget,
            seed % 5 == 0 ? required.Count + random.NextBelow(4) : null
        );

        double Cost() =>
            random.NextBelow(12) == 0
                ? 0
                : costKind switch
                {
                    0 => 1 + random.NextBelow(9),
                    1 => 1e9 - random.NextBelow(4),
                    2 => Math.Round(Math.Pow(1e9, random.NextDouble())),
                    _ => 100_000 + random.NextBelow(900_000),
                };

        double Weight() =>
            weightKind switch
            {
                0 => 1,
                1 => random.NextBelow(5),
                2 => random.NextDouble() * 3,
                _ => Math.Pow(10, random.NextBelow(7) - 3),
            };

        ParcelStatus Status() =>
            random.NextBelow(16) switch
            {
                0 => ParcelStatus.Required,
                1 => ParcelStatus.Excluded,
                2 => ParcelStatus.Conserved,
                _ => ParcelStatus.Available,
            };
    }

    public double CostOf(IEnumerable<int> parcels) => parcels.Sum(parcel => Landscape.Parcels[parcel].Cost);

    public bool Allows(int[] parcels) =>
        CostOf(parcels) <= Budget
        && parcels.Length <= (MaxParcels ?? int.MaxValue)
        && Landscape
            .Parcels.Index()
            .All(p =>
                parcels.Contains(p.Index)
                    ? p.Item.Status is ParcelStatus.Available or ParcelStatus.Required
                    : p.Item.Status != ParcelStatus.Required
            );

    /// <summary>Every plan that keeps the rules, as parcels.</summary>
    public IEnumerable<int[]> Plans() =>
        Enumerable
            .Range(0, 1 << Landscape.Parcels.Count)
            .Select(bits =>
                Enumerable.Range(0, Landscape.Parcels.Count).Where(parcel => (bits >> parcel & 1) == 1).ToArray()
            )
            .Where(Allows);

    public int[] LotsOf(int[] parcels) =>
        [
            .. Landscape
                .ParcelsThatAre(ParcelStatus.Available)
                .Index()
                .Where(lot => parcels.Contains(lot.Item))
                .Select(lot => lot.Index),
        ];

    public double Replay(Cascade cascade, int[] parcels)
    {
        var patches = Landscape.Patches;
        var safe = patches
            .Select(patch =>
                patch.Parcels.Any(p => parcels.Contains(p) || Landscape.Parcels[p].Status == ParcelStatus.Conserved)
            )
            .ToArray();
        var occupied = patches.Select((patch, i) => patch.Occupied && safe[i]).ToArray();
        for (var year = 1; year <= Horizon; year++)
        {
            var next = new bool[patches.Count];
            foreach (var link in cascade.LinksInto(year))
            {
                next[link.To] |= occupied[link.From] && safe[link.To];
            }

            occupied = next;
        }

        return patches.Where((_, i) => occupied[i]).Sum(patch => patch.Weight);
    }

    public double ValueOf(int[] parcels) => Cascades.Average(cascade => Replay(cascade, parcels));

    public double Optimum() => Plans().Max(ValueOf);

    public Circuit[] Circuits()
    {
        var (market, unroller) = (Market, new CascadeUnroller(Landscape, Market, Horizon));
        return
        [
            .. Cascades.Select(cascade => new Circuit(
                new CascadeReducer(market).Reduce(unroller.Unroll(cascade)),
                market.Lots
            )),
        ];
    }
}
