using Foothold.Core.Decomposition;
using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Report;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats;

/// <summary>Turns what a run found into its output files.</summary>
/// <remarks>
/// The scenario is null for a stochastic program, and the appraisal where there were no fresh samples.
/// </remarks>
internal static class RunOutputs
{
    // How far the training value may lie above the validated interval before the samples count as too few.
    private const double TolerableOptimism = 0.05;

    /// <summary>
    /// Adds what the scenario and the fresh samples say: inputs, comparisons, extinction risk and advice.
    /// </summary>
    public static RunResult Complete(
        RunResult result,
        Scenario? scenario,
        Appraisal? appraisal,
        bool isGreedyFinished = true
    )
    {
        if (scenario is null)
        {
            return result;
        }

        if (appraisal is { WithPlan: var plan, WithNothing: var nothing, WithGreedy: var greedy })
        {
            result = result with
            {
                Validation = plan.Value,
                Comparison = new(
                    nothing.Value,
                    greedy.Value,
                    appraisal.GreedyCost,
                    appraisal.GainOverNothing,
                    appraisal.GainOverGreedy
                )
                {
                    GreedyUnfinished = !isGreedyFinished,
                },
                ExtinctionRisk = new(plan.ExtinctionRisk, nothing.ExtinctionRisk, greedy.ExtinctionRisk),
            };
        }

        string[] cautions =
        [
            .. Cautions.Of(scenario),
            .. result.Cautions ?? [],
            .. Cautions.OfFewFutures(scenario, result.Validation),
        ];
        return result with
        {
            Placeholders = scenario.Placeholders.Count > 0 ? scenario.Placeholders : null,
            Cautions = cautions.Length > 0 ? cautions : null,
            Horizon = scenario.Horizon,
            Unit = ResultSummary.UnitOf(scenario),
            Inputs = [.. scenario.Inputs.Select(input => new RunInput(input.Path, input.Bytes, input.Sha256))],
            Notes =
            [
                .. scenario
                    .Notes.Concat(result.Notes)
                    .Concat(cautions)
                    .Concat(DecisionSummary.Shortfalls(result))
                    .Concat(Advice(result, scenario.Model is not null))
                    .Distinct(),
            ],
        };
    }

    /// <summary>Every output file. result.json comes last, so that whoever sees it can count on the others.</summary>
    public static IReadOnlyList<(string Name, byte[] Content)> Render(
        RunResult result,
        IReadOnlyList<IterationRecord> iterations,
        Scenario? scenario,
        Appraisal? appraisal
    )
    {
        var tables = scenario is null ? null : new ResultTables(result, scenario.Landscape, appraisal);
        var (maps, failures) =
            scenario?.Geography is { } geography && tables is not null
                ? Attempt(new PlanMaps(tables, scenario, geography, appraisal).Files())
                : ([], []);
        result = result with { Notes = [.. result.Notes, .. failures] };
        (string, byte[])[] files =
            scenario is null || tables is null
                ?
                [
                    ("plan.csv", ResultTables.FirstStage(result).ToCsv()),
                    ("report.html", ReportPage.Write(result, iterations)),
                ]
                :
                [
                    ("plan.csv", tables.Plan().ToCsv()),
                    ("report.html", ReportPage.Write(result, iterations, scenario, appraisal, tables)),
                    .. maps,
                    .. FurtherFiles(result, scenario, appraisal, tables),
                ];
        return
        [
            .. files,
            ("iterations.csv", ResultTables.Iterations(iterations).ToCsv()),
            ("result.json", ResultJson.Write(result)),
        ];
    }

    /// <summary>The files of a fit with no plan.</summary>
    public static IReadOnlyList<(string Name, byte[] Content)> RenderFits(Scenario scenario)
    {
        var fits = FitSummary.Of(scenario);
        return [("report.html", ReportPage.Write(scenario, fits)), ("fit.json", FitJson.Write(fits))];
    }

    /// <summary>Makes what it can of files that depend on native code or on the input's shapes.</summary>
    /// <returns>Those that were made, and a note on each of the others.</returns>
    public static (List<(string, byte[])> Files, List<string> Failures) Attempt(
        IEnumerable<(string Name, Func<byte[]> Make)> wanted
    )
    {
        List<(string, byte[])> files = [];
        List<string> failures = [];
        foreach (var (name, make) in wanted)
        {
            try
            {
                files.Add((name, make()));
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                // Other libraries' messages may name paths of the host.
                var cause =
                    error.GetBaseException() is DllNotFoundException
                        ? "a library that it needs does not load on this system"
                        : $"making it failed ({error.GetBaseException().GetType().Name})";
                failures.Add($"{name} was not written, because {cause}. The other files hold the same plan.");
            }
        }

        return (files, failures);
    }

    private static IEnumerable<(string, byte[])> FurtherFiles(
        RunResult result,
        Scenario scenario,
        Appraisal? appraisal,
        ResultTables tables
    )
    {
        if (FitSummary.Of(scenario) is [_, ..] fits)
        {
            yield return ("fit.json", FitJson.Write(fits));
        }

        if (appraisal is not null)
        {
            yield return ("near-misses.csv", tables.NearMisses().ToCsv());
            yield return ("occupancy.csv", tables.Occupancy([.. scenario.Species.Select(one => one.Name)]).ToCsv());
        }

        if (result.Sweep is { } sweep)
        {
            yield return ("sweep.csv", ResultTables.Sweep(sweep).ToCsv());
            yield return ("sweep-parcels.csv", tables.SweepParcels(sweep).ToCsv());
        }

        if (result.Replicates is { } replicates)
        {
            yield return ("replicate-parcels.csv", tables.ReplicateParcels(replicates).ToCsv());
        }
    }

    private static IEnumerable<string> Advice(RunResult result, bool hasModel)
    {
        if (result is { TrueGap: null, Validation: { } fresh } && result.Value > fresh.High * (1 + TolerableOptimism))
        {
            var more = $"--samples {result.Samples * 4L}{(hasModel ? ", or --samples auto" : "")}";
            yield return $"The plan scores {Figures.Value(result.Value)} on its "
                + $"{Phrases.Count(result.Samples, "training sample")} but {Figures.Value(fresh.Mean)} on fresh ones, "
                + $"so it is partly fitted to their luck. More samples may find a better plan: try {more}.";
        }

        if (
            result is
            {
                CostBound: null,
                Comparison: { GreedyUnfinished: false, GainOverGreedy: { Samples: > 1, High: < 0 } gain }
            }
        )
        {
            yield return $"The greedy plan does better by {Figures.Value(-gain.Mean)} on the fresh samples. "
                + "Plan on more samples, or see that plan with --method greedy.";
        }
    }
}
