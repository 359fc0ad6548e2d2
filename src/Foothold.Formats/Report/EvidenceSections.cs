using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Report;

/// <summary>The foot of the report: what is proven, what is estimated, and how to get the same answer again.</summary>
internal static class EvidenceSections
{
    public static Html Confidence(RunResult result, IReadOnlyList<IterationRecord> iterations, Html? replicateParcels) => $"""
        <section id="confidence">
        <h2>How sure is this?</h2>
        {(result.Cost is null ? null : Claims(result))}
        <div class="whole">
        <p>The search ({result.Method} method) ran for {result.Seconds.Total:N1} s and {Count(result.Iterations, "iteration")}, and stopped because {ResultSummary.Reason(result)}.
        It found this answer after {result.Seconds.BestFound:N1} s.</p>
        {(iterations.Any(row => (row.Value ?? row.Bound) is not null) ? Html.Of($"""<div class="charts"><figure id="convergence-chart"><figcaption>Value and bound by iteration</figcaption></figure></div>""") : null)}
        </div>
        {replicateParcels}
        </section>
        """;

    public static Html Repeat(RunResult result, Scenario? scenario)
    {
        (string Name, string Text)[] facts =
        [
            .. scenario is null ? [] : Facts(scenario),
            .. result.Inputs?.Select(input => (input.Path, $"{Count(input.Bytes, "byte")}, SHA-256 {input.Sha256}")) ?? [],
        ];
        return $"""
            <section id="repeat" class="whole">
            <h2>To repeat this run</h2>
            <p>The same files and settings give the same answer on any number of threads, unless a run is stopped early.</p>
            <pre>{Html.WithFlags(Command(result))}</pre>
            <dl class="facts">{Html.Each(facts, fact => $"<dt>{fact.Name}</dt><dd>{fact.Text}</dd>")}</dl>
            </section>
            """;
    }

    private static Html Claims(RunResult result)
    {
        var estimated = (result.Validation, result.Comparison) is ({ } fresh, { } versus)
            ? $"In {Count(fresh.Samples, "fresh future")} the plan averages {WithInterval(fresh)}: quote this figure. "
                + $"Against buying nothing it gives {MoreOrLess(versus.GainOverNothing)}"
                + (versus.GreedyUnfinished ? "." : $", and against the greedy plan {MoreOrLess(versus.GainOverGreedy)}.")
            : "Nothing, because there were no fresh samples.";
        var optimal = result.TrueGap is { } gap ? ResultSummary.Assurance(gap) + " This covers all futures that the model can give."
            : result.Replicates is { } replicates
            ? $"{ResultSummary.GapLimit(replicates)} Each replicate solved its own set of futures, and {Count(replicates.SelectionSamples, "further future")} picked the best of their plans."
            : "How far the best plan over all futures lies above this one. The command foothold plan gives a confidence limit on that with --samples auto.";
        return $"""
            <dl class="claims">
            <dt>Estimated</dt><dd>{estimated}</dd>
            <dt>Proven</dt><dd>The plan was {(result.TrueGap is null ? "chosen" : "also scored")} on {Count(result.Samples, "simulated future")}, the training samples. There it scores {Like(result.Value, result.Value / 10)},
            and no plan within budget scores above {Like(result.Bound, result.Value / 10)}: a gap of {Percent(result.Gap)}. This bound holds for the training samples only.</dd>
            <dt>{(result is { Replicates: null, TrueGap: null } ? "Not measured" : "True gap")}</dt><dd>{Html.WithFlags(optimal)}</dd>
            <dt>Assumed</dt><dd>That the spread model, the costs and today's occupancy are right, and that the species lives on protected land only. The intervals cover chance, not errors in these.</dd>
            </dl>
            """;
    }

    private static (string, string)[] Facts(Scenario scenario)
    {
        var landscape = scenario.Landscape;
        var statuses = landscape.Parcels.CountBy(parcel => parcel.Status).OrderBy(pair => pair.Key).Select(pair => $"{pair.Value:N0} {pair.Key.ToString().ToLowerInvariant()}");
        var model = scenario.Model switch
        {
            TerritorialModel m => $"territorial: radius {m.Radius} m, alpha {m.Alpha}, decay {m.Decay} per m, extinction {m.Extinction}",
            IncidenceModel m => $"incidence: dispersalDistance {m.DispersalDistance} m, colonization {m.Colonization}, emigrationExponent {m.EmigrationExponent}, "
                + $"immigrationExponent {m.ImmigrationExponent}, extinction {m.Extinction}, extinctionExponent {m.ExtinctionExponent}",
            LinksModel m => $"links: {Count(m.Links.Count, "pair")}",
            _ => "none",
        };
        return
        [
            ("Patches", $"{landscape.Patches.Count:N0}, of which {landscape.Patches.Count(patch => patch.Occupied):N0} are occupied today"),
            ("Parcels", string.Join(", ", statuses) + (scenario.MaxParcels is { } most ? $"; at most {most:N0} may be bought" : "")),
            ("Spread model", model),
            ("Futures", $"{Count(scenario.Horizon, "year")}, seed {scenario.Seed}{(scenario.Cascades is null ? "" : "; training samples from the supplied cascades")}"),
        ];
    }

    private static string Command(RunResult result)
    {
        var verb = result.Cost is null ? "smps" : result.Sweep is null ? "plan" : "sweep";
        var file = result.Inputs is [var first, ..] ? first.Path : result.Cost is null ? result.Scenario + ".cor" : "scenario.json";
        var options = (result.Settings ?? new Dictionary<string, string>())
            .Where(setting => !setting.Value.Equals("false", StringComparison.OrdinalIgnoreCase))
            .Select(setting => setting.Value.Length == 0 || setting.Value.Equals("true", StringComparison.OrdinalIgnoreCase) ? $" --{setting.Key}" : $" --{setting.Key} {Quoted(setting.Value)}");
        return $"foothold {verb} {Quoted(file)} --out results{string.Concat(options)}";
    }

    private static string Quoted(string word) =>
        word.All(c => char.IsLetterOrDigit(c) || "._-/%,+".Contains(c)) ? word : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
