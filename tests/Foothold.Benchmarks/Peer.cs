using System.Diagnostics;
using System.Globalization;
using Foothold.Core;
using Foothold.Core.Decomposition;
using Foothold.Core.Mip;
using Foothold.Formats.Results;

namespace Foothold.Benchmarks;

/// <summary>
/// The strongest off-the-shelf way that we know: the flat MIP in SCIP, on reduced cascades. Runs as a process of its
/// own.
/// </summary>
internal static class Peer
{
    public static void Run(string[] args)
    {
        var watch = Stopwatch.StartNew();
        var options = args[1..].Chunk(2).ToDictionary(pair => pair[0], pair => pair[1]);
        var limit = double.Parse(options["--time-limit"], CultureInfo.InvariantCulture);
        using var stop = new CancellationTokenSource(TimeSpan.FromSeconds(limit));
        var samples = int.Parse(options["--samples"], CultureInfo.InvariantCulture);
        var opened = new OpenedScenario(args[0], new RunOptions { Samples = samples, Budget = options["--budget"] });
        var graphs = Enumerable.Range(0, samples).Select(opened.Reduced).ToList();

        var solution = new FlowSolver(
            opened.Market,
            graphs,
            new Deadline(() => limit - watch.Elapsed.TotalSeconds, 10)
        ).Solve(0, stop.Token);

        var value = graphs.Average(graph =>
            graph.ValueOf([.. opened.Market.Everything.Select(solution.Plan.Contains)])
        );
        var bound = Math.Min(solution.Bound / samples, graphs.Average(graph => graph.Weights.Sum()));
        Directory.CreateDirectory(options["--out"]);
        File.WriteAllBytes(
            Path.Combine(options["--out"], "result.json"),
            ResultJson.Write(
                new RunResult
                {
                    Scenario = opened.Scenario.Name,
                    Method = "peer",
                    Samples = samples,
                    Seed = opened.Scenario.Seed,
                    Plan =
                    [
                        .. opened
                            .Market.ParcelsOf(solution.Plan)
                            .Select(parcel => opened.Scenario.Landscape.Parcels[parcel].Id),
                    ],
                    Value = value,
                    Bound = bound,
                    Gap = IterationRecord.GapBetween(value, bound),
                    StopReason = stop.IsCancellationRequested ? StopReasons.TimeLimit : StopReasons.Gap,
                    Iterations = 0,
                    Seconds = new RunSeconds(watch.Elapsed.TotalSeconds, watch.Elapsed.TotalSeconds),
                }
            )
        );
    }
}
