using BenchmarkDotNet.Attributes;
using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Search;
using Foothold.Core.Validation;

namespace Foothold.Benchmarks;

/// <summary>On the example: ten samples, its greedy plan, and 256 neighbours of that plan.</summary>
public class KernelBenchmarks
{
    private readonly OpenedScenario opened = new(Bench.Example, new RunOptions { Samples = 10 });
    private readonly Circuit[] circuits;
    private readonly int[][] plans;
    private readonly bool[][] bought;
    private readonly PlanEvaluator evaluator;
    private readonly IFutures fresh;
    private int sample;

    public KernelBenchmarks()
    {
        var (market, effort) = (opened.Market, new Effort(default));
        circuits = opened.Circuits();
        var greedy = new LocalSearch(new SampleObjective(circuits, market), effort).Greedy().Lots;
        plans =
        [
            .. Enumerable
                .Range(0, 256)
                .Select(i =>
                    greedy
                        .Where((_, place) => i == 0 || place != i % greedy.Length)
                        .Union([i % market.Lots])
                        .Order()
                        .ToArray()
                ),
        ];
        bought = [.. plans.Select(plan => market.Everything.Select(plan.Contains).ToArray())];
        (evaluator, fresh) = (
            new PlanEvaluator(circuits, market.Lots, effort),
            opened.Instance.Futures(1, SamplePurpose.Validation)
        );
    }

    [Benchmark(Description = "Value 256 plans on 10 samples, one at a time")]
    public double Scalar() => bought.Sum(plan => circuits.Sum(circuit => circuit.Graph.ValueOf(plan)));

    [Benchmark(Description = "The same, one lane a plan")]
    public double Vector() => evaluator.ValuesOf(plans).Sum();

    [Benchmark(Description = "Draw and reduce one cascade")]
    public int Sample() => opened.Reduced(sample++).Nodes;

    [Benchmark(Description = "Validate a plan on 2,000 samples")]
    public double Validate() =>
        PlanSimulator
            .Score(
                opened.Scenario.Landscape,
                fresh,
                opened.Scenario.Horizon,
                [opened.Market.ParcelsOf(plans[0])],
                0,
                2000,
                default
            )[0]
            .Sum();
}
