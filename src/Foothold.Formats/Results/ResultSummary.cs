using System.Text;
using Foothold.Core.Decomposition;
using Foothold.Formats.Scenarios;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Results;

/// <summary>A result in words, for the terminal. The report shares the sentences.</summary>
internal static class ResultSummary
{
    private const int MostIds = 60;

    /// <summary>Several lines, with no line end after the last.</summary>
    public static string Text(RunResult result)
    {
        List<string> lines =
        [
            .. result.Cost is null ? Program(result) : Plan(result),
            .. Sweep(result),
            .. result.Notes.Select(note => "Note: " + note),
        ];
        return string.Join(Environment.NewLine, lines.Select(Printable));
    }

    public static string UnitOf(Scenario scenario) =>
        scenario.Landscape.Patches.All(patch => patch.Weight == 1) && scenario.Species.All(one => one.Weight == 1)
            ? "occupied patches"
            : "weighted occupied patches";

    /// <summary>Completes "The search stopped because".</summary>
    public static string Reason(RunResult result) =>
        result.StopReason switch
        {
            StopReasons.Gap when result.TrueGap is not null => "it reached the true gap that was asked for",
            StopReasons.Stalled when result.TrueGap is not null =>
                "neither the plan nor the true gap was still improving",
            StopReasons.Gap => "it reached the gap that was asked for",
            StopReasons.TimeLimit => "time ran out",
            StopReasons.IterationLimit => "it reached the iteration limit",
            StopReasons.Stalled => "the bound had stopped improving",
            StopReasons.Finished => "the method had finished",
            StopReasons.Cancelled => "the run was cancelled",
            StopReasons.Failed => "a step failed",
            var other => other,
        };

    /// <summary>
    /// How good the plan is known to be, over all futures or in cost. Null if only a training bound is known.
    /// </summary>
    public static string? Assurance(RunResult result) =>
        DecisionSummary.CostClaim(result)
        ?? (
            result.TrueGap is { } gap ? Assurance(gap, result.Objective is null ? result.Unit : "times a target") : null
        );

    /// <summary>The true gap in plain words.</summary>
    public static string Assurance(TrueGap gap, string? unit) =>
        gap.Limit == 0
            ? "No plan within the budget can do better."
            : $"This plan is within {PercentAtMost(gap.Share)} of the best possible: "
                + $"with {Percent(gap.Confidence)} confidence, "
                + $"no plan within the budget beats it by more than {Value(gap.Limit)} {unit}.";

    public static string Dependence(ParameterEffect effect) =>
        $"The outcome depends most on {effect.Name}{(effect.Species is null ? "" : $" of {effect.Species}")}: "
        + $"{Value(effect.ValueAtLow)} at {Parameter(effect.Low)}, "
        + $"and {Value(effect.ValueAtHigh)} at {Parameter(effect.High)}.";

    public static string Describe(Alternative other) =>
        $"Without {Some([.. other.Without])}"
        + (other.Instead.Count == 0 ? "" : $", and with {Some([.. other.Instead])} instead")
        + $", a plan costs {Money(other.Cost)} and gives {MoreOrLess(other.Difference)}.";

    public static string GapLimit(ReplicateSummary replicates) =>
        $"With 95% confidence, no plan within budget is truly more than {Value(replicates.GapLimit)} "
        + $"better than this one ({Count(replicates.Count, "replicate")}).";

    private static IEnumerable<string> Plan(RunResult result)
    {
        var unit = DecisionSummary.Outcome(result);
        if (Assurance(result) is { } assurance)
        {
            yield return assurance;
        }

        yield return result.Validation is { } fresh
            ? $"Expect {Value(fresh.Mean)} {unit} ({Interval(fresh)}, on {Count(fresh.Samples, "fresh sample")})."
            : $"The plan gives {Value(result.Value)} {unit} on its training samples. It was not scored on fresh ones.";
        if (result.Comparison is { } versus)
        {
            yield return $"  Buying nothing gives {Value(versus.Nothing.Mean)}; "
                + $"this plan gives {MoreOrLess(versus.GainOverNothing)}.";
        }

        if (result.Comparison is { GreedyUnfinished: false } usual)
        {
            yield return $"  The greedy plan gives {Value(usual.Greedy.Mean)}; "
                + $"this plan gives {MoreOrLess(usual.GainOverGreedy)}.";
        }

        if (result.ExtinctionRisk is { } risk && risk.Nothing.Mean >= 0.001)
        {
            yield return $"  The risk of extinction is {Percent(risk.Plan.Mean)}, "
                + $"against {Percent(risk.Nothing.Mean)} if nothing is bought.";
        }

        foreach (var species in result.Species ?? [])
        {
            yield return $"  {DecisionSummary.Line(species)}";
        }

        if (DecisionSummary.Waiting(result) is { } waiting)
        {
            yield return $"  {waiting}";
        }

        if (result.Sensitivity is { Parameters: [var most, ..] })
        {
            yield return $"  {Dependence(most)}";
        }

        var spending = $"{Money(result.Cost ?? 0)} of a budget of {Money(result.Budget ?? 0)}";
        var end = result.Plan.Count == 0 ? "." : ":";
        yield return $"Buy {Count(result.Plan.Count, "parcel")} for {spending}{end}";
        foreach (var line in Actions(result))
        {
            yield return line;
        }

        foreach (var other in result.Alternatives ?? [])
        {
            yield return Describe(other);
        }

        if (result.CostBound is null)
        {
            var value = Like(result.Value, result.Value / 10);
            var bound = Like(result.Bound, result.Value / 10);
            var samples = Count(result.Samples, "training sample");
            yield return $"On the {samples}: value {value}, bound {bound}, gap {Percent(result.Gap)}.";
        }

        if (result.Replicates is { } replicates)
        {
            yield return GapLimit(replicates);
        }

        yield return Stopped(result);
    }

    private static IEnumerable<string> Actions(RunResult result)
    {
        var byYear = result.Purchases?.GroupBy(purchase => purchase.Year, purchase => purchase.Id);
        var purchases = byYear?.SelectMany(year =>
            Listed([.. year]).Prepend(year.Key == 0 ? " Now:" : $" In year {year.Key}:")
        )
            ?? Listed(result.Plan);
        return result.Releases is [_, ..] releases
            ? [.. purchases, "That includes releases on these patches:", .. Listed(releases)]
            : purchases;
    }

    private static IEnumerable<string> Program(RunResult result) =>
        [
            $"Objective {Objective(result.Value)}, bound {Objective(result.Bound)}, "
                + $"gap {Percent(result.Gap)}, over {Count(result.Samples, "scenario")}.",
            result.Plan.Count == 0 ? "Every first-stage variable is zero." : "First-stage variables that are not zero:",
            .. Listed([
                .. result.Plan.Select(name =>
                    result.FirstStage?.TryGetValue(name, out var value) == true ? $"{name} = {Objective(value)}" : name
                ),
            ]),
            Stopped(result),
        ];

    private static IEnumerable<string> Sweep(RunResult result)
    {
        if (result.Sweep is not { Count: > 0 } sweep)
        {
            return [];
        }

        string[][] rows =
        [
            [
                "Budget",
                "Cost",
                "Parcels",
                "Fresh samples",
                "95% interval",
                "Value",
                "Bound",
                result.TrueGap is null ? "Gap" : "True gap",
            ],
            .. sweep.Select(point =>
                new[]
                {
                    Money(point.Budget),
                    Money(point.Cost),
                    $"{point.Plan.Count}",
                    point.Validation is null ? "-" : Value(point.Validation.Mean),
                    point.Validation is null ? "-" : Range(point.Validation),
                    Value(point.Value),
                    Value(point.Bound),
                    Percent(point.TrueGap?.Share ?? point.Gap),
                }
            ),
        ];
        string[] always = [.. sweep[0].Plan.Where(id => sweep.All(point => point.Plan.Contains(id)))];
        return
        [
            "",
            .. rows.Select(row =>
                string.Concat(row.Select((cell, column) => cell.PadLeft(rows.Max(other => other[column].Length) + 2)))
            ),
            "",
            always.Length == 0 ? "No parcel is chosen at every budget." : "Chosen at every budget:",
            .. Listed(always),
            "A larger budget's plan need not contain a smaller one's.",
        ];
    }

    private static string Stopped(RunResult result) =>
        $"Stopped after {result.Seconds.Total:0.0} s and "
        + $"{Count(result.Iterations, "iteration")} because {Reason(result)}.";

    private static IEnumerable<string> Listed(IReadOnlyList<string> items)
    {
        var line = new StringBuilder(" ");
        for (var i = 0; i < Math.Min(items.Count, MostIds); i++)
        {
            if (i > 0 && line.Length + items[i].Length > 96)
            {
                yield return line.ToString();
                line.Length = 1;
            }

            line.Append(' ').Append(items[i]).Append(i + 1 < items.Count ? "," : "");
        }

        if (items.Count > 0)
        {
            yield return line + (items.Count > MostIds ? $" and {items.Count - MostIds:N0} more in plan.csv" : "");
        }
    }
}
