using Foothold.Core.Cascades;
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
    private readonly Lazy<DrawnFutures> drawn;
    private readonly Lazy<StrikeTables> strikes;
    private readonly Lazy<SiteMap> sites;

    public ConservationInstance(Scenario scenario)
    {
        this.scenario = scenario;
        var landscape = scenario.Landscape;
        var dispersal = new Lazy<Dispersal>(() =>
            Dispersal.Of(landscape, scenario.Model ?? throw new InvalidOperationException("The scenario has no model."))
        );
        drawn = new(() => new DrawnFutures(dispersal.Value, scenario.Seed, SamplePurpose.Training));
        sites = new(() => new SiteMap(landscape, new Market(landscape, 0)));
        strikes = new(() => new StrikeTables(Sites, dispersal.Value));
    }

    public SiteMap Sites => sites.Value;

    /// <exception cref="InvalidOperationException">The scenario has no model.</exception>
    public StrikeTables Strikes => strikes.Value;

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

    public CascadeSampler TrainingSampler(ConservationConfig config) =>
        new(scenario.Landscape, Futures(config.Scenario.Seed, SamplePurpose.Training), config.Scenario.Horizon);

    /// <summary>
    /// The user's own cascades serve for training, and for everything else only where there is no model.
    /// </summary>
    public IFutures Futures(long seed, SamplePurpose purpose)
    {
        if (scenario.Cascades is { } cascades && (purpose == SamplePurpose.Training || scenario.Model is null))
        {
            return new StoredFutures(cascades);
        }

        return drawn.Value.Series(seed, purpose);
    }
}
