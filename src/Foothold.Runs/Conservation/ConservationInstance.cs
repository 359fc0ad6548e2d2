using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Which parcels of a scenario to buy.</summary>
internal sealed class ConservationInstance : Instance
{
    private readonly Scenario scenario;

    private readonly Lazy<Expansion> expansion;
    private readonly Lazy<FutureSource> source;
    private readonly Lazy<SiteMap> unweightedSites;
    private readonly Lazy<Footprint> footprint;
    private Tuple<byte[], ConservationInstance>? lastFitted;
    private Tuple<int, ConservationInstance>? lastReduced;

    public ConservationInstance(Scenario scenario)
    {
        this.scenario = scenario;
        expansion = new(scenario.Expand);
        source = new(() => new FutureSource(Expansion, scenario.Cascades));
        footprint = new(() => new Footprint(scenario));
        unweightedSites = new(() => FutureSource.SitesOf(Expansion.Unweighted));
    }

    public Expansion Expansion => expansion.Value;

    public FutureSource Source => source.Value;

    public Footprint Footprint => footprint.Value;

    public SiteMap Sites => Source.Sites;

    /// <summary>With every species' weight at 1.</summary>
    public SiteMap UnweightedSites => unweightedSites.Value;

    public override IReadOnlyList<InputFile> Inputs => scenario.Inputs;

    public Capacity Capacity { get; init; } = Capacity.Default;

    /// <summary>As it was read, with no option applied.</summary>
    public Scenario Scenario => scenario;

    /// <summary>A rough figure for a cache, with the tables of links.</summary>
    public long Bytes => 1000L * scenario.Landscape.Patches.Count * scenario.Species.Count;

    public override RunSize Check(RunOptions options)
    {
        var config = ConservationConfig.From(scenario, options);
        return new RunSize(
            scenario.Landscape.Patches.Count * scenario.Species.Count,
            config.AllSamples,
            config.Scenario.Horizon,
            config.Validation.Count,
            config.Solves,
            config.Settings.TimeLimit
        )
        {
            Bytes = Footprint.BytesWith(Footprint.FewestDraws, config.Scenario.Horizon),
            Cure = Footprint.Cure,
        };
    }

    public override StageSequence Stages(RunOptions options, RunContext context)
    {
        var config = ConservationConfig.From(scenario, options);
        var own = config.Locks.IsEmpty
            ? this
            : context.Cache.GetOrAdd($"{context.CacheKey}/locked", () => With(config.Locks), locked => locked.Bytes);
        return new ConservationStages(new ConservationRun(own, config, context) { Unlocked = scenario.Landscape });
    }

    /// <summary>With its models fitted. The same fits give the same instance, which keeps what it has learnt.</summary>
    public ConservationInstance With(Fit?[] fits)
    {
        var key = StoredJson.Write(fits);
        lock (source)
        {
            if (lastFitted is null || !key.AsSpan().SequenceEqual(lastFitted.Item1))
            {
                lastFitted = new(key, new ConservationInstance(scenario.With(fits)) { Capacity = Capacity });
            }

            return lastFitted.Item2;
        }
    }

    /// <summary>As <see cref="Scenario.WithDraws"/>. The same number gives the same instance.</summary>
    public ConservationInstance WithDraws(int most)
    {
        lock (source)
        {
            if (lastReduced?.Item1 != most)
            {
                lastReduced = new(most, new ConservationInstance(scenario.WithDraws(most)) { Capacity = Capacity });
            }

            return lastReduced.Item2;
        }
    }

    /// <summary>By plan and then species, and by sample. On <paramref name="stop"/>, those finished so far.</summary>
    /// <param name="plans">As parcels.</param>
    /// <param name="asked">The scenario with a run's seed and horizon.</param>
    public double[][] ScoreBySpecies(
        Scenario asked,
        int[][] plans,
        SamplePurpose purpose,
        SampleRange samples,
        CancellationToken stop
    ) =>
        PlanSimulator.Score(
            Expansion.Unweighted,
            Futures(asked.Seed, purpose),
            asked.Horizon + Expansion.Lead,
            plans,
            samples.First,
            samples.Count,
            stop,
            asked.Species.Count
        );

    /// <param name="series">Of the plans. See <see cref="Outcomes"/>.</param>
    /// <param name="samples">The numbers of the samples that they are for.</param>
    public Outcomes OutcomesOf(
        Scenario asked,
        int[][] plans,
        double[][] series,
        IEnumerable<int> samples,
        SamplePurpose purpose = SamplePurpose.Validation
    ) =>
        new(
            asked,
            series,
            [.. plans.SelectMany(Expansion.HeldBy)],
            Source.EstimatorFor(asked.Seed, purpose, [.. samples])
        );

    /// <summary>On the solver's patches and years.</summary>
    public CascadeSampler TrainingSampler(ConservationConfig config) =>
        new(
            Expansion.Landscape,
            Futures(config.Scenario.Seed, SamplePurpose.Training),
            config.Scenario.Horizon + Expansion.Lead
        );

    /// <summary>The first species' links on the user's patches, from all the land that it could ever live on.</summary>
    public CascadeSampler UsersSampler(ConservationConfig config)
    {
        var (patches, parcels) = Expansion.Own[0];
        var reachable = new Landscape(
            [.. patches.Select(patch => patch with { Occupied = patch.Occupied || patch.ReleaseCost is not null })],
            scenario.HasLosses
                ? [.. parcels.Select(parcel => parcel with { Status = ParcelStatus.Available })]
                : parcels
        );
        return new(reachable, Source.Own(0, config.Scenario.Seed, SamplePurpose.Training), config.Scenario.Horizon);
    }

    public IFutures Futures(long seed, SamplePurpose purpose) => Source.Numbered(seed, purpose);

    private ConservationInstance With(ParcelLocks locks) => new(locks.ApplyTo(scenario)) { Capacity = Capacity };
}
