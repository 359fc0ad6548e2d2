using BenchmarkDotNet.Attributes;
using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Search;
using Foothold.Core.Simulation;

namespace Foothold.Benchmarks;

/// <summary>On the example: ten samples, its greedy plan, and 256 neighbours of that plan.</summary>
public class KernelBenchmarks
{
    private const int Futures = 2000;

    private readonly OpenedScenario opened = new(Bench.Example, new RunOptions { Samples = 10 });
    private readonly Circuit[] circuits;
    private readonly int[][] plans;
    private readonly bool[][] bought;
    private readonly PlanEvaluator evaluator;
    private readonly FutureSeries laidOut;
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
        laidOut = opened.Problem.Futures.LaidOut(new(0, circuits.Length), default);
        evaluator = new PlanEvaluator(circuits, market.Lots, effort);
    }

    [Benchmark(Description = "Value 256 plans on 10 samples, one at a time")]
    public double Scalar() => bought.Sum(plan => circuits.Sum(circuit => circuit.Graph.ValueOf(plan)));

    [Benchmark(Description = "The same, one lane a plan")]
    public double Vector() => evaluator.ValuesOf(plans).Sum();

    [Benchmark(Description = "The same by the scorer of futures, on samples that are laid out but not reduced")]
    public int Scorer() => opened.Problem.Race(plans, laidOut, circuits.Length, new Effort(default)).Futures;

    [Benchmark(Description = "Draw and reduce one cascade")]
    public int Sample() => opened.Reduced(sample++).Nodes;

    [Benchmark(Description = "Score a plan on 2,000 numbered futures, as validation does")]
    public int Numbered() => Score(opened.Problem.Futures.Once(SamplePurpose.Validation, new(0, Futures)));

    [Benchmark(Description = "The same on fresh futures, as a race does")]
    public int Fresh() => Score(opened.Instance.Source.Fresh(1));

    private int Score(FutureSeries futures) =>
        opened.Problem.Race(plans[..1], futures, Futures, new Effort(default)).Futures;
}
