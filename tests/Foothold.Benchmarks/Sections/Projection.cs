using System.Diagnostics;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;
using Foothold.Runs.Storage;

namespace Foothold.Benchmarks.Sections;

/// <summary>
/// Time and cost on Azure, worked out from the seconds that each activity takes here and the overhead on Azurite.
/// </summary>
internal static class Projection
{
    // A one-core instance of 2 GB, billed for at least a second an execution.
    private const double DollarsPerSecond = 2 * 0.000026;
    private const double DollarsPerExecution = 0.4e-6;

    public static string OnAzure(Bench bench)
    {
        var (perRound, perTask) = Overhead(bench);
        return $"Measured on Azurite: {perRound * 1000:F0} ms of overhead for a round and {perTask * 1000:F0} ms for each task in it.\n\n"
            + Bench.Table(
                [
                    "Samples",
                    "Rounds",
                    "Tasks",
                    "Work, s",
                    "1 instance, s",
                    "10 instances, s",
                    "100 instances, s",
                    "Cost, $",
                ],
                ((int[])[40, 1000, 5000]).Select(samples =>
                {
                    var rounds = Trace(new RunOptions { Samples = samples, TimeLimit = 3600 });
                    var all = rounds.SelectMany(round => round.Tasks.Append(round.FanIn)).ToList();
                    var billed = all.Select(seconds => Math.Max(1, seconds + perTask))
                        .Concat(rounds.SelectMany(_ => (double[])[1, 1, 1]))
                        .ToList();
                    return (object?[])
                        [
                            samples,
                            rounds.Count,
                            all.Count - rounds.Count,
                            $"{all.Sum():F0}",
                            .. ((int[])[1, 10, 100]).Select(instances =>
                                $"{rounds.Sum(round => perRound + round.FanIn + Makespan(round.Tasks.Select(task => task + perTask), instances)):F0}"
                            ),
                            $"{(billed.Sum() * DollarsPerSecond) + (billed.Count * DollarsPerExecution):F3}",
                        ];
                })
            );
    }

    private static double Makespan(IEnumerable<double> tasks, int instances)
    {
        var busy = new double[instances];
        foreach (var task in tasks)
        {
            busy[Array.IndexOf(busy, busy.Min())] += task;
        }

        return busy.Max();
    }

    private static List<(double[] Tasks, double FanIn)> Trace(RunOptions options)
    {
        var instance = new ConservationInstance(ScenarioReader.ReadFile(Bench.Example));
        var steps = new RunSteps(
            new MemoryStore(),
            () => instance,
            options,
            DateTimeOffset.UtcNow,
            TimeProvider.System,
            new StepCache(0),
            ""
        );
        var rounds = new List<(double[], double)>();
        var round = Round.First;
        while (!round.IsLast)
        {
            double[] tasks =
            [
                .. Enumerable.Range(0, round.Tasks).Select(task => Time(() => steps.Work(round, task, default))),
            ];
            rounds.Add((tasks, Time(() => round = steps.FanIn(round, default))));
        }

        return rounds;

        static double Time(Action step)
        {
            var watch = Stopwatch.StartNew();
            step();
            return watch.Elapsed.TotalSeconds;
        }
    }

    // Two light runs, one with few tasks a round and one with many, give two equations for the two overheads.
    private static (double PerRound, double PerTask) Overhead(Bench bench)
    {
        using var service = new LocalService(bench);
        Extra(2);
        var (few, many) = (Extra(4), Extra(64));
        var perTask =
            ((many.Seconds / many.Rounds) - (few.Seconds / few.Rounds))
            / (((double)many.Tasks / many.Rounds) - ((double)few.Tasks / few.Rounds));
        return ((few.Seconds - (perTask * few.Tasks)) / few.Rounds, perTask);

        (double Seconds, int Rounds, int Tasks) Extra(int samples)
        {
            var rounds = Trace(
                new RunOptions
                {
                    Samples = samples,
                    Horizon = 12,
                    ClusterSize = 1,
                    NoClose = true,
                    IntegerPartition = true,
                    Gap = 0,
                    MaxIterations = 8,
                    ValidationSamples = 0,
                }
            );
            var served = bench.Run(
                "foothold.dll",
                "submit",
                Bench.Example,
                $"--url {LocalService.Url} --samples {samples} --horizon 12 --cluster-size 1 --no-close --integer-partition --gap 0 --max-iterations 8 --validation-samples 0"
            );
            return (
                served.Answer.Seconds.Total - rounds.Sum(round => round.FanIn + round.Tasks.Sum()),
                rounds.Count,
                rounds.Sum(round => round.Tasks.Length)
            );
        }
    }
}
