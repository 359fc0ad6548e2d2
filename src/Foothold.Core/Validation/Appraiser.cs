using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Objectives;
using Foothold.Core.Simulation;
using static Foothold.Core.Validation.AppraisalTally;

namespace Foothold.Core.Validation;

/// <summary>What a tally needs to know where the solver's landscape is not the user's, or time is short.</summary>
internal sealed record TallyOptions
{
    /// <summary>How many of the years up to the horizon come before year 0.</summary>
    public int Lead { get; init; }

    /// <summary>By species.</summary>
    public double[] Weights { get; init; } = [1];

    /// <summary>
    /// The landscape's <see cref="SiteMap.OfParcels"/> with every species' weight at 1, if they are at hand.
    /// </summary>
    public SiteMap? Sites { get; init; }

    /// <summary>The samples before this one skip the slow trials of parcels added or dropped.</summary>
    public int FirstWithChanges { get; init; }
}

/// <summary>
/// Scores a plan on fresh samples, in shares that can run apart, and finds what each parcel is worth to it.
/// </summary>
internal static class Appraiser
{
    // These limits keep a large landscape's time and memory in bounds.
    private const int MostDrops = 1000;
    private const int MostDropsOnEverySample = 125;
    private const int MostYearSteps = 50;
    private const int MostPatchYears = 500_000;
    private const int NearMissesShown = 10;

    // Those that no colonist from outside the map reaches.
    private const ulong ShutLanes = ((1UL << Plans) - 1) << Plans;

    /// <summary>
    /// Tallies <paramref name="count"/> samples, or on <paramref name="stop"/> those finished so far.
    /// </summary>
    public static AppraisalTally Tally(
        Landscape landscape,
        IFutures futures,
        int horizon,
        int[] plan,
        int[] greedyPlan,
        int firstSample,
        int count,
        CancellationToken stop,
        TallyOptions? options = null
    )
    {
        options ??= new TallyOptions();
        var lead = options.Lead;
        var isProtected = landscape.ProtectedBy(plan);
        int[] patches =
        [
            .. Enumerable
                .Range(0, isProtected.Length)
                .Where(patch => isProtected[patch] && !landscape.Patches[patch].IsOutside),
        ];
        var years = YearsToRecord(horizon - lead, patches.Length);
        var drops = ChangeTally.Of([
            .. plan.OrderByDescending(parcel => landscape.Parcels[parcel].Cost)
                .ThenBy(parcel => parcel)
                .Take(MostDrops),
        ]);
        var triesChanges = firstSample + count > options.FirstWithChanges;
        var additions = ChangeTally.Of(
            triesChanges ? NearMissShortlist.Of(landscape, futures, horizon, plan, isProtected) : []
        );

        // Additions open up land that the plan never visits, and many drops need many lanes. Both are slow, so they get
        // fewer samples.
        var fewDrops = plan.Length <= MostDropsOnEverySample;
        int[][] plans = [plan, [], greedyPlan];
        var sites = options.Sites ?? SiteMap.OfParcels(landscape);
        var summed = sites.For(new Objective(new Mean(), options.Weights));
        var apart = sites.For(new Objective(new Mean(), [.. options.Weights.Select(_ => 1.0)]) { IsBySpecies = true });
        int[] dropped = fewDrops ? drops.Parcels : [];
        int[] changed = triesChanges ? [.. additions.Parcels, .. drops.Parcels.Except(dropped)] : [];
        var pass = PassFor([.. plans, .. plans], dropped);
        var widened = PassFor([plan], changed);
        var isOutside = Array.ConvertAll(sites.PatchOf, patch => landscape.Patches[patch].IsOutside);
        Array.ForEach(Array.FindAll(sites.Occupied, site => isOutside[site]), site => pass.Shut(site, ShutLanes));
        var placeOf = Array.ConvertAll(sites.PatchOf, patch => Array.BinarySearch(patches, patch));

        var totals = new double[years.Length * Plans];
        var extinct = new int[years.Length * Plans];
        var occupied = new int[years.Length * patches.Length];
        var outcomes = new List<double>();
        var bySpecies = new List<double>();
        var aliveBySpecies = new List<byte>();
        var speciesLanes = new double[AllLanes * apart.Measures];
        var paths = new List<float>();
        var lanes = new double[AllLanes + dropped.Length];
        var widenedLanes = new double[1 + changed.Length];
        var future = new NumberedFuture(sites, futures);

        // By species: the lanes in which it occupies a patch, even one of no weight.
        var living = new byte[apart.Measures];
        for (var sample = firstSample; sample < firstSample + count && !stop.IsCancellationRequested; sample++)
        {
            pass.Restart();
            for (int step = 0, year = 0; step < years.Length; step++)
            {
                while (year < lead + years[step])
                {
                    pass.Advance(future.At(sample), ++year);
                }

                pass.Weigh(summed, year == horizon ? lanes : lanes.AsSpan(0, Plans));
                CountOccupied(occupied.AsSpan(step * patches.Length));
                for (var lane = 0; lane < Plans; lane++)
                {
                    totals[(step * Plans) + lane] += lanes[lane];
                    extinct[(step * Plans) + lane] += living.Any(alive => (alive >> lane & 1) == 1) ? 0 : 1;
                    if (sample < 4000 || sample % 50 == 0)
                    {
                        paths.Add((float)lanes[lane]);
                    }
                }
            }

            outcomes.AddRange(lanes.AsSpan(0, Plans));
            pass.Weigh(apart, speciesLanes);
            bySpecies.AddRange(speciesLanes);
            aliveBySpecies.AddRange(living);
            drops.Add(lanes[0], lanes.AsSpan(AllLanes));
            var turn = sample - options.FirstWithChanges;
            if (turn >= 0 && (turn < 56 || turn % 10 == 0) && !stop.IsCancellationRequested)
            {
                widened.Run(future.At(sample), widenedLanes);
                additions.Add(widenedLanes[0], widenedLanes.AsSpan(1, additions.Parcels.Length));
                drops.Add(widenedLanes[0], widenedLanes.AsSpan(1 + additions.Parcels.Length));
            }
        }

        return new(
            firstSample,
            greedyPlan,
            years,
            patches,
            [.. outcomes],
            totals,
            extinct,
            [.. paths],
            occupied,
            drops,
            additions
        )
        {
            BySpecies = [.. bySpecies],
            Alive = [.. aliveBySpecies],
        };

        // A lane for each plan, then one for the first plan with each parcel added or taken out.
        ScoringPass PassFor(int[][] first, int[] parcels)
        {
            int[][] changes = [.. first.Select(other => plan.Concat(other).ToArray()), .. parcels.Chunk(1)];
            var made = new ScoringPass(summed, horizon, changes, new Effort(stop));
            made.Load(plan, changes);
            return made;
        }

        void CountOccupied(Span<int> counts)
        {
            Array.Clear(living);
            foreach (var site in pass.Occupied)
            {
                var alive = isOutside[site] ? 0 : pass.LanesOf(site) % (1 << AllLanes);
                living[sites.SpeciesOf[site]] |= (byte)alive;
                if (alive % 2 == 1)
                {
                    counts[placeOf[site]]++;
                }
            }
        }
    }

    /// <summary>
    /// Adds up tallies of one plan on different samples, at least one in all. Their order does not matter.
    /// </summary>
    public static Appraisal Combine(Landscape landscape, IReadOnlyList<AppraisalTally> tallies)
    {
        AppraisalTally[] parts = [.. tallies.OrderBy(tally => tally.FirstSample)];
        var first = parts[0];
        var samples = parts.Sum(part => part.Samples);
        var outcomes = Concatenate(parts.Select(part => part.Outcomes));
        var paths = Concatenate(parts.Select(part => part.Paths));
        var plan = Column(outcomes, 0, Plans);
        var nothing = Column(outcomes, 1, Plans);
        var greedy = Column(outcomes, 2, Plans);
        var occupancy = new double[first.Occupied.Length];
        foreach (var part in parts)
        {
            for (var i = 0; i < occupancy.Length; i++)
            {
                occupancy[i] += part.Occupied[i];
            }
        }

        for (var i = 0; i < occupancy.Length; i++)
        {
            occupancy[i] /= samples;
        }

        return new Appraisal
        {
            WithPlan = OutlookOf(0, plan, parts, paths),
            WithNothing = OutlookOf(1, nothing, parts, paths),
            WithGreedy = OutlookOf(2, greedy, parts, paths),
            GainOverNothing = Statistics.Difference(plan, nothing),
            GainOverGreedy = Statistics.Difference(plan, greedy),
            GreedyCost = first.GreedyPlan.Sum(parcel => landscape.Parcels[parcel].Cost),
            Losses = Changes([.. parts.Select(part => part.Drops)]),
            NearMisses =
            [
                .. Changes([.. parts.Select(part => part.Additions)])
                    .Select(change => new NearMiss(change.Key, change.Value))
                    .Where(miss => miss.Gain.Mean > 0)
                    .OrderByDescending(miss => miss.Gain.Mean / landscape.Parcels[miss.Parcel].Cost)
                    .ThenBy(miss => miss.Parcel)
                    .Take(NearMissesShown),
            ],
            NearMissesTried = parts.Max(part => part.Additions.Samples > 0 ? part.Additions.Parcels.Length : 0),
            Years = first.Years,
            Occupancy = Enumerable
                .Range(0, first.Patches.Length)
                .ToDictionary(i => first.Patches[i], i => Column(occupancy, i, first.Patches.Length)),
        };
    }

    private static int[] YearsToRecord(int horizon, int patches)
    {
        var steps = Math.Clamp(MostPatchYears / Math.Max(1, patches), 1, MostYearSteps);
        var stride = Math.Max(1, (horizon + steps - 1) / steps);
        return
        [
            .. Enumerable
                .Range(0, ((horizon + stride - 1) / stride) + 1)
                .Select(step => Math.Min(horizon, step * stride)),
        ];
    }

    private static Outlook OutlookOf(int lane, double[] outcomes, AppraisalTally[] parts, float[] paths)
    {
        var steps = parts[0].Years.Length;
        var mean = new double[steps];
        var low = new double[steps];
        var high = new double[steps];
        var extinct = new double[steps];
        var lost = 0;
        for (var step = 0; step < steps; step++)
        {
            var at = (step * Plans) + lane;
            lost = parts.Sum(part => part.Extinct[at]);
            extinct[step] = (double)lost / outcomes.Length;
            mean[step] = parts.Sum(part => part.Totals[at]) / outcomes.Length;
            var seen = Column(paths, at, steps * Plans);
            Array.Sort(seen);
            (low[step], high[step]) =
                seen.Length == 0 ? (mean[step], mean[step]) : (seen[seen.Length / 20], seen[^((seen.Length / 20) + 1)]);
        }

        return new Outlook(
            Statistics.Estimate(outcomes),
            Statistics.Proportion(lost, outcomes.Length),
            mean,
            low,
            high,
            extinct
        );
    }

    private static Dictionary<int, Estimate> Changes(ChangeTally[] parts)
    {
        parts = Array.FindAll(parts, part => part.Samples > 0);
        var samples = parts.Sum(part => part.Samples);
        var changes = new Dictionary<int, Estimate>();
        for (var i = 0; samples > 0 && i < parts[0].Parcels.Length; i++)
        {
            var change = Statistics.Estimate(
                samples,
                parts.Sum(part => part.Sums[i]),
                parts.Sum(part => part.Squares[i])
            );
            changes[parts[0].Parcels[i]] = change with { Low = Math.Max(0, change.Low) };
        }

        return changes;
    }

    private static T[] Concatenate<T>(IEnumerable<T[]> arrays) => [.. arrays.SelectMany(items => items)];

    private static T[] Column<T>(T[] table, int column, int width)
    {
        var items = new T[table.Length / width];
        for (var row = 0; row < items.Length; row++)
        {
            items[row] = table[(row * width) + column];
        }

        return items;
    }
}
