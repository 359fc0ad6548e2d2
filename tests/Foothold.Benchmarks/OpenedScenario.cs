using Foothold.Core.Cascades;
using Foothold.Core.Markets;
using Foothold.Core.Problems;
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
        Scenario = config.Scenario;
        Instance = new ConservationInstance(Scenario);
        Problem = new Problem(
            config.Spending.MarketOf(0),
            Instance.Futures(Scenario, config.Sampling.TrainingOf(0)),
            Scenario.Objective
        );
        sampler = Problem.Futures.Sampler(SamplePurpose.Training);
        unroller = Problem.Unroller(measure: 0);
        reducer = new CascadeReducer(Market);
    }

    public Problem Problem { get; }

    public Scenario Scenario { get; }

    public Market Market => Problem.Market;

    public ConservationInstance Instance { get; }

    public CascadeGraph Reduced(int sample) => reducer.Reduce(unroller.Unroll(sampler.Draw(sample)));

    public Circuit[] Circuits() =>
        [.. Enumerable.Range(0, Scenario.Samples).Select(sample => new Circuit(Reduced(sample), Market.Lots))];
}
