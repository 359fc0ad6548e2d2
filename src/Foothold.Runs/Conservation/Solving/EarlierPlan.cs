using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;
using Foothold.Formats.Scenarios;

namespace Foothold.Runs.Conservation;

/// <summary>An earlier run's plan, and what its bounds still say about this run.</summary>
internal sealed class EarlierPlan(ConservationRun run, RunResult result)
{
    private const int RoughSamples = 8;

    private readonly ConservationConfig config = run.Config;

    // This run's scenario, with the earlier run's locks in place of its own.
    private Scenario Before =>
        field ??= ParcelLocks.Of(result).ApplyTo(config.Scenario.WithStatuses(StatusesOf(run.Unlocked)));

    private ConservationInstance Instance => field ??= new ConservationInstance(Before);

    private int[] Parcels => ParcelsOf(Before, Instance.Expansion.Offers);

    public RunResult Result => result;

    /// <summary>A run whose time ran out may answer for fewer than it was asked to.</summary>
    public bool HasSameSamples => result.Samples == config.Scenario.Samples;

    /// <summary>What is still for sale of it. The market need not allow them all.</summary>
    public int[] Lots()
    {
        var market = config.Spending.MarketOf(0);
        var parcels = ParcelsOf(config.Scenario, config.Spending.Offers).ToHashSet();
        return Array.FindAll(market.Everything, lot => parcels.Contains(market.ParcelOf(lot)));
    }

    /// <summary>
    /// Whether every plan that this run allows was allowed to the earlier one, and has the same value. Its true
    /// gap, or with fixed samples its bound, then holds here too.
    /// </summary>
    public bool CoversThisRun()
    {
        var scenario = config.Scenario;

        // A true gap from a release that stated no highest value made too little allowance for rare futures.
        var hasTrueGap = result is { TrueGap: not null, MostPossible: not null };

        // A cost bound for all futures says nothing of some fixed samples.
        var hasSampledCostBound = result is { CostBound: not null, TrueGap: not null } && !config.IsCertain;
        var isSameQuestion =
            result is { Replicates: null, Shortfall: null }
            && scenario.Inputs.Count > 0
            && result.Inputs?.Select(input => input.Sha256).SequenceEqual(scenario.Inputs.Select(input => input.Sha256))
                == true
            && (result.Horizon, result.Seed) == (scenario.Horizon, scenario.Seed)
            && (
                config.SeeksExpectation
                    ? hasTrueGap && result.Samples <= scenario.Samples
                    : HasSameSamples && !hasSampledCostBound
            );
        return isSameQuestion
            && result.Budget >= config.Spending.BudgetOf(0)
            && (result.MaxParcels is null || scenario.MaxParcels <= result.MaxParcels)
            && Before
                .Landscape.Parcels.Zip(scenario.Landscape.Parcels)
                .All(pair => IsNarrowed(pair.First.Status, pair.Second.Status));
    }

    /// <summary>
    /// Whether both plans have the values on the training samples that their runs found. The same files could still
    /// make another question, as when a fit was cut short or a release mended how they are read.
    /// </summary>
    public bool AgreesWith(int[] lots, double value)
    {
        return IsSame(OnTraining([Parcels], result.Samples).StatedValue(0), result.Value)
            && IsSame(OnTraining([AsBefore(lots)], config.Scenario.Samples).StatedValue(0), value);

        static bool IsSame(double one, double other) => Math.Abs(one - other) <= 1e-9 * Math.Abs(other);
    }

    /// <summary>One of this run's plans and then the earlier one, on futures that neither was chosen on.</summary>
    /// <param name="task">Each has futures of its own.</param>
    public Race RaceAgainst(int[] lots, int task, int futures, CancellationToken stop)
    {
        var market = new Market(Instance.Expansion.Landscape, 0);
        int[] LotsOf(int[] parcels) =>
            Array.FindAll(market.Everything, lot => Array.BinarySearch(parcels, market.ParcelOf(lot)) >= 0);
        var key = SplitMix.Derive(SplitMix.Derive((ulong)Before.Seed, (ulong)SamplePurpose.Selection), (ulong)task);
        var problem = new Problem(market, Instance.Futures(Before, default), Before.Objective);
        return problem.Race(
            [LotsOf(AsBefore(lots)), LotsOf(Parcels)],
            Instance.Source.Fresh(key),
            futures,
            new Effort(stop)
        );
    }

    /// <summary>Roughly what one of this run's plans gives up, as a share of the earlier plan's value.</summary>
    public double ShareLostBy(int[] lots)
    {
        var outcomes = OnTraining([Parcels, AsBefore(lots)], Math.Min(RoughSamples, result.Samples));
        return 1 - (outcomes.StatedValue(1) / outcomes.StatedValue(0));
    }

    public bool IsSameAs(int[] lots) => Parcels.SequenceEqual(AsBefore(lots));

    private static bool IsNarrowed(ParcelStatus before, ParcelStatus now) =>
        before == now || (before == ParcelStatus.Available && now is ParcelStatus.Required or ParcelStatus.Excluded);

    private static Func<Parcel, ParcelStatus> StatusesOf(Landscape landscape)
    {
        var statuses = landscape.Parcels.ToDictionary(parcel => parcel.Id, parcel => parcel.Status);
        return parcel => statuses[parcel.Id];
    }

    private Outcomes OnTraining(int[][] plans, int samples) =>
        new Scorer(Instance, Before).Outcomes(plans, SamplePurpose.Training, new SampleRange(0, samples));

    // One of this run's plans, as the earlier run's solver would number its parcels.
    private int[] AsBefore(int[] lots) =>
        [
            .. config
                .Spending.MarketOf(0)
                .ParcelsOf(lots)
                .Select(parcel => Instance.Expansion.Offers.ParcelFor(config.Spending.Offers[parcel]))
                .Order(),
        ];

    // The solver's parcels, ascending. A purchase whose year is gone moves to the next that there is.
    private int[] ParcelsOf(Scenario scenario, Offers offers)
    {
        var (patches, parcels) = scenario.Landscape;
        var bought = result.Plan.ToHashSet();
        var years = (result.Purchases ?? []).ToLookup(purchase => purchase.Id, purchase => purchase.Year);
        var released = (result.Releases ?? []).ToHashSet();
        var purchases = parcels
            .Index()
            .Where(one => bought.Contains(one.Item.Id))
            .Select(one => offers.At(one.Index, DateOf(one.Item)));
        var releases = patches
            .Index()
            .Where(one => released.Contains(one.Item.Id))
            .Select(one => offers.ReleaseOn(one.Index));
        return [.. purchases, .. releases.OfType<int>()];

        int DateOf(Parcel parcel) =>
            parcel.Status == ParcelStatus.Available
                ? offers.Years.SkipLast(1).Count(year => year < years[parcel.Id].FirstOrDefault())
                : 0;
    }
}
