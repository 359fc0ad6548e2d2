using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Which parcels of a scenario to buy.</summary>
internal sealed class ConservationInstance : Instance
{
    private readonly Scenario scenario;

    // These learn each patch's links as they go, which is worth keeping from step to step.
    private readonly Lazy<DrawnFutures[]> drawn;
    private readonly Lazy<StrikeTables[]> strikes;
    private readonly Lazy<SiteMap> sites;
    private Tuple<byte[], ConservationInstance>? lastFitted;

    public ConservationInstance(Scenario scenario)
    {
        this.scenario = scenario;
        Landscape = scenario.HasOutside ? scenario.Landscape.WithOutside() : scenario.Landscape;
        var dispersals = new Lazy<Dispersal[]>(() =>
            Dispersal.EachOf(
                Landscape,
                scenario.Model ?? throw new InvalidOperationException("The scenario has no model.")
            )
        );
        drawn = new(() =>
            Array.ConvertAll(dispersals.Value, one => new DrawnFutures(one, scenario.Seed, SamplePurpose.Training))
        );
        sites = new(() => new SiteMap(Landscape, new Market(Landscape, 0)));
        strikes = new(() => Array.ConvertAll(dispersals.Value, one => new StrikeTables(Sites, one)));
    }

    /// <summary>As the solver sees it.</summary>
    public Landscape Landscape { get; }

    public SiteMap Sites => sites.Value;

    /// <exception cref="InvalidOperationException">The scenario has no model.</exception>
    public IReadOnlyList<StrikeTables> Strikes => strikes.Value;

    public override IReadOnlyList<InputFile> Inputs => scenario.Inputs;

    public Capacity Capacity { get; init; } = Capacity.Default;

    public override RunSize Check(RunOptions options)
    {
        var config = ConservationConfig.From(scenario, options);
        return new RunSize(
            scenario.Landscape.Patches.Count,
            config.AllSamples,
            config.Scenario.Horizon,
            config.Validation.Count,
            config.Solves,
            config.Settings.TimeLimit
        );
    }

    public override StageSequence Stages(RunOptions options, RunContext context) =>
        new ConservationStages(new ConservationRun(this, ConservationConfig.From(scenario, options), context));

    /// <summary>With its models fitted. The same fits give the same instance, which keeps what it has learnt.</summary>
    public ConservationInstance With(Fit?[] fits)
    {
        var key = StoredJson.Write(fits);
        lock (drawn)
        {
            if (lastFitted is null || !key.AsSpan().SequenceEqual(lastFitted.Item1))
            {
                lastFitted = new(key, new ConservationInstance(scenario.With(fits)) { Capacity = Capacity });
            }

            return lastFitted.Item2;
        }
    }

    public CascadeSampler TrainingSampler(ConservationConfig config) =>
        new(Landscape, Futures(config.Scenario.Seed, SamplePurpose.Training), config.Scenario.Horizon);

    /// <summary>
    /// The user's own cascades serve for training, and for everything else only where there is no model.
    /// </summary>
    public IFutures Futures(long seed, SamplePurpose purpose)
    {
        if (scenario.Cascades is { } cascades && (purpose == SamplePurpose.Training || scenario.Model is null))
        {
            return new StoredFutures(cascades);
        }

        return MixedFutures.Of(drawn.Value, seed, purpose);
    }
}
