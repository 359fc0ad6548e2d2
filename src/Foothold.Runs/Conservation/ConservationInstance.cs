using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Objectives;
using Foothold.Core.Problems;
using Foothold.Core.Simulation;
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
    private readonly Lazy<SiteMap> parcelSites;
    private readonly Lazy<Footprint> footprint;
    private Tuple<byte[], ConservationInstance>? lastFitted;
    private Tuple<int, ConservationInstance>? lastReduced;

    public ConservationInstance(Scenario scenario)
    {
        this.scenario = scenario;
        expansion = new(scenario.Expand);
        source = new(() => new FutureSource(Expansion, scenario.Cascades));
        footprint = new(() => new Footprint(scenario));
        var apart = new Objective(new Mean(), [.. scenario.Species.Select(_ => 1.0)]) { IsBySpecies = true };
        parcelSites = new(() => SiteMap.OfParcels(Expansion.Landscape).For(apart));
    }

    public Expansion Expansion => expansion.Value;

    public FutureSource Source => source.Value;

    public Footprint Footprint => footprint.Value;

    /// <summary>Every parcel is a lot of these, and each species a measure with a weight of 1.</summary>
    public SiteMap ParcelSites => parcelSites.Value;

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
            config.Sampling.AllTraining,
            config.Scenario.Horizon,
            config.Sampling.Validation.Count,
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
        var locks = config.Replanning.Locks;
        var own = locks.IsEmpty
            ? this
            : context.Cache.GetOrAdd($"{context.CacheKey}/locked", () => With(locks), locked => locked.Bytes);
        return new ConservationStages(new ConservationRun(own, config, context, scenario.Landscape));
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

    /// <param name="asked">The scenario with a run's seed and horizon.</param>
    public FutureSupply Futures(Scenario asked, SampleRange training) =>
        new(
            Expansion.Landscape,
            Source.Sites,
            asked.Horizon + Expansion.Lead,
            asked.Seed,
            purpose => Source.Numbered(asked.Seed, purpose),
            training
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

    private ConservationInstance With(ParcelLocks locks) => new(locks.ApplyTo(scenario)) { Capacity = Capacity };
}
