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

        return result with
        {
            Horizon = scenario.Horizon,
            Unit = ResultSummary.UnitOf(scenario),
            Inputs = [.. scenario.Inputs.Select(input => new RunInput(input.Path, input.Bytes, input.Sha256))],
            Notes =
            [
                .. scenario
                    .Notes.Concat(FitSummary.Of(scenario).SelectMany(Warnings))
                    .Concat(result.Notes)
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
        (string, byte[])[] files = scenario is null
            ?
            [
                ("plan.csv", ResultTables.FirstStage(result).ToCsv()),
                ("report.html", ReportPage.Write(result, iterations)),
            ]
            : [.. LandscapeFiles(result, iterations, scenario, appraisal)];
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

    // What a reader of the plan must not miss.
    private static IEnumerable<string> Warnings(FitSummary fit) =>
        fit.IsTrusted == true ? [] : [fit.Species.Length > 0 ? $"{fit.Species}: {fit.Verdict}" : fit.Verdict];

    private static IEnumerable<(string, byte[])> LandscapeFiles(
        RunResult result,
        IReadOnlyList<IterationRecord> iterations,
        Scenario scenario,
        Appraisal? appraisal
    )
    {
        var tables = new ResultTables(result, scenario.Landscape, appraisal);
        yield return ("plan.csv", tables.Plan().ToCsv());
        yield return ("report.html", ReportPage.Write(result, iterations, scenario, appraisal, tables));
        foreach (
            var map in scenario.Geography is { } geography
                ? new PlanMaps(tables, scenario, geography, appraisal).Files()
                : []
        )
        {
            yield return map;
        }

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
