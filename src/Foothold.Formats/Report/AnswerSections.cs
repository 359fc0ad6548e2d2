using Foothold.Core.Decomposition;
using Foothold.Core.Validation;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Report;

/// <summary>The top of the report: what to buy, where it lies and what should come of it.</summary>
internal static class AnswerSections
{
    private const int MostIds = 60;

    public static Html Plan(RunResult result)
    {
        var outcome = $"{result.Unit} in year {result.Horizon}";
        var lead = (result.Validation, result.Comparison) is ({ } fresh, { } versus)
            ? Html.Of($"Expect <strong>{Value(fresh.Mean)} {outcome}</strong>, against {Value(versus.Nothing.Mean)} if nothing is bought{Greedy(versus)}")
            : $"The plan gives <strong>{Value(result.Value)} {outcome}</strong> in the futures that it was chosen for. It was not scored on fresh ones, so expect somewhat less.";
        return $"""
            <section id="answer">
            <h1>{(result.Plan.Count == 0 ? "Buy nothing" : $"Buy {Count(result.Plan.Count, "parcel")} for {Money(result.Cost ?? 0)}")}</h1>
            {(result.TrueGap is { } gap ? Html.Of($"<p class=\"lead\" id=\"true-gap\">{ResultSummary.Assurance(gap)}</p>") : null)}
            <p class="lead">{lead}</p>
            {Comparison(result)}
            <p class="ids"><span class="label">{(result.Plan.Count == 0 ? "No purchase is proposed" : "To buy")} within the {(result.Sweep is null ? "" : "largest ")}budget of {Money(result.Budget ?? 0)}</span>
            {Html.Each(result.Plan.Take(MostIds), id => $"<span class=\"id\">{id}</span> ")}
            {(result.Plan.Count > MostIds ? Html.Of($"<a href=\"#parcels\">and {result.Plan.Count - MostIds:N0} more</a>") : null)}</p>
            {Notes(result)}
            </section>
            """;
    }

    public static Html Program(RunResult result)
    {
        var rows = result.FirstStage?.Where(pair => pair.Value != 0).ToList() ?? [];
        var table = HtmlTable.Of("first-stage", rows, [new("Variable", pair => $"{pair.Key}"), new("Value", pair => $"{Objective(pair.Value)}", pair => pair.Value)]);
        return $"""
            <section id="answer">
            <h1>Objective {Objective(result.Value)}</h1>
            <p class="lead">This is the expected objective over {Count(result.Samples, "scenario")}. No solution does better than <strong>{Objective(result.Bound)}</strong>, a gap of {Percent(result.Gap)}.</p>
            {Notes(result)}
            </section>
            <section>
            <h2>The first-stage decision</h2>
            <p>{(rows.Count == 0 ? "Every first-stage variable is zero." : "Variables that are not listed are zero.")}</p>
            {(rows.Count == 0 ? null : table)}
            </section>
            """;
    }

    public static Html Map(Scenario scenario, Appraisal? appraisal)
    {
        if (scenario.Geography is null)
        {
            return $"<section><h2>Where the parcels lie</h2><p>There is no map, because the patches have no coordinates.</p></section>";
        }

        var slider = appraisal?.Years is not { } years ? null : Html.Of($"""
            <div class="years"><button type="button" id="play">Play</button>
            <input id="year" type="range" min="0" max="{years.Length - 1}" value="{years.Length - 1}" aria-label="Year">
            <output id="year-shown" for="year">Year {years[^1]}</output></div>
            """);
        return $"""
            <section id="where" class="whole">
            <h2>Where the parcels lie</h2>
            <noscript><p>The map and the charts need scripts, which this viewer does not run. Open the file in a web browser.</p></noscript>
            <div class="atlas">
            <div id="map">
            <canvas tabindex="0" role="img" aria-label="Map of the parcels and patches. Arrow keys move it; plus and minus zoom. The table of parcels has the figures."></canvas>
            <div class="tools"><button type="button" id="zoom-in" aria-label="Zoom in">+</button><button type="button" id="zoom-out" aria-label="Zoom out">−</button><button type="button" id="zoom-plan">Plan</button><button type="button" id="zoom-all">All</button></div>
            <div id="scale"><span></span><i></i></div>
            <div class="tip" hidden></div>
            </div>
            {slider}
            <div id="legend"></div>
            </div>
            <p class="small"><span id="sketched" hidden>Outlines are sketched round each parcel's patches, and are not its legal boundary.</span>
            <span class="screen">Drag to move. Zoom with the buttons, a pinch, or the wheel once you have clicked the map. Point at a patch for its figures.</span></p>
            </section>
            """;
    }

    public static Html? OverTime(RunResult result, Appraisal? appraisal)
    {
        if (appraisal is not { WithPlan: var plan, WithNothing: var nothing })
        {
            return null;
        }

        var risk = plan.ExtinctionRisk;
        var extinction = risk.Mean == 0
            ? $"With the plan, the species died out in none of the {Count(risk.Samples, "future")}, which puts that risk below {Percent(Math.Max(risk.High, 0.001))}."
            : $"With the plan, the risk that the species has died out by then is {Percent(risk.Mean)} (95% interval {Percent(risk.Low)} to {Percent(risk.High)}).";
        var otherwise = nothing.ExtinctionRisk.Mean == 0 ? "Nor did it die out with nothing bought." : $"With nothing bought it is {Percent(nothing.ExtinctionRisk.Mean)}.";
        var worthAChart = nothing.ExtinctionRisk.Mean >= 0.01;
        return $"""
            <section id="over-time" class="whole">
            <h2>How the population should fare</h2>
            <p>The {result.Unit} on protected land start at {Whole(plan.Mean[0])}. In nine futures out of ten they end year {result.Horizon ?? 0} at
            <strong>{Whole(plan.Low[^1])}{(plan.High[^1] > plan.Low[^1] ? $" to {Whole(plan.High[^1])}" : "")}</strong>. {extinction} {otherwise}</p>
            <div class="charts">
            <figure id="occupancy-chart"><figcaption>{Capital(result.Unit)}</figcaption></figure>
            {(worthAChart ? Html.Of($"""<figure id="extinction-chart"><figcaption>Risk of extinction</figcaption></figure>""") : null)}
            </div>
            </section>
            """;
    }

    private static string Greedy(Comparison versus) =>
        versus.GreedyUnfinished ? "." : $" and {Value(versus.Greedy.Mean)} with the greedy plan.{Verdict(versus.GainOverGreedy)}";

    private static string Verdict(Estimate gain) => gain is { Low: < 0, High: > 0 } ? " The two plans are too close to tell apart." : "";

    private static Html? Comparison(RunResult result)
    {
        if (result is not { Validation: { } fresh, Comparison: { } versus, ExtinctionRisk: { } risk })
        {
            return null;
        }

        var most = Math.Max(fresh.Mean, versus.Greedy.Mean);
        Html Row(string kind, string name, Estimate value, double cost, Estimate extinction) => $"""
            <tr class="{kind}"><th scope="row">{name}</th><td class="wide"><span class="measure">{HtmlTable.Bar(value.Mean, most)}<b>{Like(value.Mean, most)}</b></span></td>
            <td class="number minor">{(value.Samples < 2 ? "–" : $"{Like(value.Low, most)} to {Like(value.High, most)}")}</td><td class="number minor">{Money(cost)}</td><td class="number">{(extinction.Mean == 0 ? "none seen" : Percent(extinction.Mean))}</td></tr>
            """;
        return $"""
            <table id="comparison">
            <thead><tr><td></td><th scope="col">Expected {result.Unit}</th><th scope="col" class="number minor">95% interval</th><th scope="col" class="number minor">Cost</th><th scope="col" class="number">Risk of extinction</th></tr></thead>
            <tbody>
            {Row("plan", "This plan", fresh, result.Cost ?? 0, risk.Plan)}
            {(versus.GreedyUnfinished ? null : Row("greedy", "Greedy plan", versus.Greedy, versus.GreedyCost, risk.Greedy))}
            {Row("nothing", "Buy nothing", versus.Nothing, 0, risk.Nothing)}
            </tbody>
            </table>
            <p class="small">All were tried in the same {Count(fresh.Samples, "simulated future")}, none of which was used to choose a plan.
            The greedy plan is the usual practice: start from the occupied land, and keep buying the parcel that adds most for its cost.</p>
            """;
    }

    private static Html? Notes(RunResult result)
    {
        string[] early = result.StopReason is StopReasons.TimeLimit or StopReasons.Cancelled or StopReasons.Failed
            ? [$"The search stopped early because {ResultSummary.Reason(result)}. This is the best answer found by then."]
            : [];
        string[] notes = [.. early, .. result.Notes];
        return notes.Length == 0 ? null : Html.Of($"<ul class=\"notes\">{Html.Each(notes, note => $"<li>{Html.WithFlags(note)}</li>")}</ul>");
    }

    private static string Whole(double number) => number == Math.Round(number) ? $"{number:N0}" : Value(number);

    private static string Capital(string? words) => words is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "";
}
