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
            .. result.Shortfall is null ? [] : (string[])[result.Shortfall],
            .. result.Cautions?.Select(caution => "Caution: " + caution) ?? [],
            .. result.Cost is null ? Program(result) : Plan(result),
            .. Sweep(result),
            .. ClosingNotes(result).Select(note => "Note: " + note),
        ];
        return string.Join(Environment.NewLine, lines.Select(Printable));
    }

    public static IEnumerable<string> ClosingNotes(RunResult result) => result.Notes.Except(result.Cautions ?? []);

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

    public static string Dependence(ParameterEffect effect) =>
        $"The outcome depends most on {effect.Name}{(effect.Species is null ? "" : $" of {effect.Species}")}: "
        + $"{Value(effect.ValueAtLow)} at {Parameter(effect.Low)}, "
        + $"and {Value(effect.ValueAtHigh)} at {Parameter(effect.High)}.";

    public static string Describe(Alternative other) =>
        $"Without {Some([.. other.Without])}"
        + (other.Instead.Count == 0 ? "" : $", and with {Some([.. other.Instead])} instead")
        + $", a plan costs {Money(other.Cost)} and gives {MoreOrLess(other.Difference)}.";

    private static IEnumerable<string> Plan(RunResult result)
    {
        var unit = DecisionSummary.Outcome(result);
        if (Assurances.Of(result) is { } assurance)
        {
            yield return assurance;
        }

        yield return result.Validation is { } fresh
            ? $"Expect {Value(fresh.Mean)} {unit} ({Interval(fresh)}, on {Count(fresh.Samples, "fresh sample")})."
            : $"The plan gives {Value(result.Value)} {unit} on {Count(result.Samples, "training sample")}. "
                + "It was not scored on fresh ones, so that is no forecast.";
        if (SurvivalSummary.Outside(result) is { } outside)
        {
            yield return $"  {outside}";
        }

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

        foreach (var line in SurvivalSummary.Lines(result))
        {
            yield return $"  {line}";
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
        var verb = result.Shortfall is null ? "Buy" : "The plan that comes nearest has";
        yield return $"{verb} {Count(result.Plan.Count, "parcel")} for {spending}{end}";
        foreach (var line in Actions(result))
        {
            yield return line;
        }

        foreach (var other in result.Alternatives ?? [])
        {
            yield return Describe(other);
        }

        if (result.Objective != DecisionSummary.LeastCost)
        {
            var value = Like(result.Value, result.Value / 10);
            var bound = Like(result.Bound, result.Value / 10);
            var samples = Count(result.Samples, "training sample");
            yield return $"On the {samples}: value {value}, bound {bound}, gap {Percent(result.Gap)}.";
        }

        if (result.Replicates is { } replicates)
        {
            yield return Assurances.Of(result, replicates);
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
                    point.TrueGap is { } gap ? PercentAtMost(gap.Share) : Percent(point.Gap),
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
