using System.Diagnostics;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Foothold.Core;
using Foothold.Core.Cuts;
using Foothold.Core.Search;
using Foothold.Tests;

namespace Foothold.Benchmarks.Sections;

/// <summary>Parts of the engine, on one thread.</summary>
internal static class Engine
{
    public static string LpSolvers(Bench bench)
    {
        RelaxationFactory[] solvers =
        [
            KeyedSimplex.Factory,
            OrToolsRelaxation.Factory("GLOP"),
            OrToolsRelaxation.Factory("CLP"),
        ];
        SampleObjective Load(string budget, int samples) =>
            new OpenedScenario(Bench.Woodpecker, new RunOptions { Budget = budget, Samples = samples }) is var opened
                ? new(opened.Circuits(), opened.Market)
                : null!;

        // Once each unmeasured, so that none pays for compiling or loading.
        Array.ForEach(solvers, solver => Prove(Load("10%", 3), solver));
        return Bench.Table(
            ["Budget, samples", "Keyed simplex", "GLOP", "CLP"],
            from budget in (string[])["10%", "20%"]
            from samples in (int[])[10, 40]
            let objective = Load(budget, samples)
            select (object?[])[$"{budget}, {samples}", .. solvers.Select(solver => Prove(objective, solver))]
        );
    }

    public static string Kernels(Bench bench)
    {
        var config = DefaultConfig
            .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .WithOptions(ConfigOptions.DisableOptimizationsValidator)
            .WithArtifactsPath(bench.Folder);
        return Bench.Table(
            ["Kernel", "ms"],
            BenchmarkRunner
                .Run<KernelBenchmarks>(config)
                .Reports.Select(report =>
                    (object?[])
                        [
                            report.BenchmarkCase.Descriptor.WorkloadMethodDisplayInfo.Trim('\''),
                            $"{report.ResultStatistics!.Mean / 1e6:G3}",
                        ]
                )
        );
    }

    private static string Prove(SampleObjective objective, RelaxationFactory solver)
    {
        var watch = Stopwatch.StartNew();
        using var tree = new BranchAndCut(
            objective,
            [.. objective.Samples.Select(sample => new BlockerPool(sample))],
            new Effort(default),
            solver
        );
        tree.Explore(tree.Start(1e-3), new Tolerance(0), long.MaxValue / 2);
        return $"{watch.Elapsed.TotalSeconds:F2} s, {tree.Nodes} nodes";
    }
}
