using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Benchmarks;

/// <summary>A scenario opened up, for measuring parts of the engine in this process.</summary>
internal sealed class OpenedScenario
{
    private readonly CascadeSampler sampler;
    private readonly CascadeUnroller unroller;
    private readonly CascadeReducer reducer;

    public OpenedScenario(string path, RunOptions options)
    {
        var config = ConservationConfig.From(ScenarioReader.ReadFile(path), options);
        (Scenario, Market, Instance) = (config.Scenario, config.MarketOf(0), new ConservationInstance(config.Scenario));
        sampler = Instance.TrainingSampler(config);
        (unroller, reducer) = (
            new CascadeUnroller(Scenario.Landscape, Market, Scenario.Horizon),
            new CascadeReducer(Market)
        );
    }

    public Scenario Scenario { get; }

    public Market Market { get; }

    public ConservationInstance Instance { get; }

    public CascadeGraph Reduced(int sample) => reducer.Reduce(unroller.Unroll(sampler.Draw(sample)));

    public Circuit[] Circuits() =>
        [.. Enumerable.Range(0, Scenario.Samples).Select(sample => new Circuit(Reduced(sample), Market.Lots))];
}
