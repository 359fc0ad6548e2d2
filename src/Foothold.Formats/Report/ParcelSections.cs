using Foothold.Core.Landscapes;
using Foothold.Core.Validation;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using static Foothold.Formats.Inputs.Phrases;
using static Foothold.Formats.Results.Figures;

namespace Foothold.Formats.Report;

/// <summary>The report's tables of parcels: why each was chosen, what came close, and how the choice moves with budget and luck.</summary>
internal sealed class ParcelSections(RunResult result, Scenario scenario, Appraisal? appraisal, ResultTables tables)
{
    private const int MostComparedParcels = 200;
    private readonly IReadOnlyList<Parcel> parcels = scenario.Landscape.Parcels;

    private Column<int> Name => new("Parcel", parcel => $"""{Id(parcel)}{(parcels[parcel].Status == ParcelStatus.Required ? Html.Of($" <small>required</small>") : null)}""");

    private Column<int> Cost => new("Cost", parcel => $"{Money(parcels[parcel].Cost)}", parcel => parcels[parcel].Cost);

    private Column<int>? Patches => tables.PatchesOf.All(patches => patches.Count == 1) ? null
        : new("Patches", parcel => $"{tables.PatchesOf[parcel].Count:N0}", parcel => tables.PatchesOf[parcel].Count) { Minor = true };

    private Column<int>? TimesChosen => result.Replicates is not { TimesChosen: var times, Count: var count } ? null
        : new("Chosen by replicates", parcel => $"{times.GetValueOrDefault(parcels[parcel].Id)} of {count}", parcel => times.GetValueOrDefault(parcels[parcel].Id));

    public Html? Chosen()
    {
        if (tables.Chosen.Length == 0)
        {
            return null;
        }

        if (appraisal is not { Losses: var losses })
        {
            return $"""<section id="parcels"><h2>The parcels to buy</h2>{HtmlTable.Of("chosen", tables.Chosen, [Name, Cost, Patches, TimesChosen])}</section>""";
        }

        var occupied = new Column<int>($"Occupied in year {scenario.Horizon}", parcel => $"{tables.ExpectedOccupied(parcel) ?? 0:N1}", tables.ExpectedOccupied) { Minor = true };
        var samples = losses.Values.FirstOrDefault()?.Samples ?? 0;
        var rows = tables.Chosen.OrderByDescending(parcel => losses.GetValueOrDefault(parcel)?.Mean ?? -1);
        return $"""
            <section id="parcels">
            <h2>Why each parcel is in the plan</h2>
            <p>The value lost is how many fewer {result.Unit} to expect if that parcel alone is left out. It can exceed what the parcel holds,
            because a stepping stone carries the species to land beyond it. For the same reason the losses do not add up to the plan's gain.
            {(samples < appraisal.Plan.Samples ? $"The figures come from {Count(samples, "fresh future")}." : "")}
            {(losses.Count < tables.Chosen.Length ? $"Only the {losses.Count:N0} dearest parcels were tried." : "")}</p>
            {HtmlTable.Of("chosen", rows, [Name, Cost, Patches, occupied, .. Worth("Value lost without it", losses), TimesChosen])}
            </section>
            """;
    }

    public Html? NearMisses()
    {
        if (appraisal is not { NearMisses: [var best, ..] misses })
        {
            return null;
        }

        var others = parcels.Count(parcel => parcel.Status == ParcelStatus.Available) - tables.Chosen.Count(parcel => parcels[parcel].Status == ParcelStatus.Available);
        var gains = misses.ToDictionary(miss => miss.Parcel, miss => miss.Gain);
        return $"""
            <section id="near-misses" class="whole">
            <h2>Near misses</h2>
            <p>Of the parcels left out, these would add most for their cost, each bought alone on top of the plan. Look here first if more money turns up.
            The figures come from {Count(best.Gain.Samples, "fresh future")}{(appraisal.NearMissesTried < others ? $", for the {appraisal.NearMissesTried:N0} likeliest of {others:N0} parcels" : "")}.</p>
            {HtmlTable.Of("missed", misses.Select(miss => miss.Parcel), [Name, Cost, Patches, .. Worth("Value added", gains), TimesChosen])}
            </section>
            """;
    }

    public Html? Sweep()
    {
        if (result.Sweep is not { Count: > 0 } sweep)
        {
            return null;
        }

        var plans = sweep.Select(point => point.Plan.ToHashSet()).ToList();
        var everChosen = tables.ChosenAcross(sweep);
        var always = everChosen.Count(parcel => plans.All(plan => plan.Contains(parcels[parcel].Id)));
        var budgets = HtmlTable.Of("budgets", sweep,
        [
            new("Budget", point => $"{Money(point.Budget)}", point => point.Budget),
            new("Cost", point => $"{Money(point.Cost)}", point => point.Cost) { Minor = true },
            new("Parcels", point => $"{point.Plan.Count:N0}", point => point.Plan.Count),
            new("Expected", point => $"<b>{(point.Validation is { } fresh ? Value(fresh.Mean) : "–")}</b>", point => point.Validation?.Mean),
            new("95% interval", point => $"{(point.Validation is { } fresh ? Range(fresh) : "–")}", point => point.Validation?.Low) { Minor = true },
            new("Training value", point => $"{Value(point.Value)}", point => point.Value) { Minor = true },
            new("Bound", point => $"{Value(point.Bound)}", point => point.Bound) { Minor = true },
            new("Gap", point => $"{Percent(point.Gap)}", point => point.Gap),
        ]);
        var marks = sweep.Select((point, i) => Mark(Money(point.Budget), parcel => plans[i].Contains(parcels[parcel].Id)));
        return $"""
            <section id="sweep">
            <h2>What more or less money would buy</h2>
            <p>Each budget has a plan of its own; the rest of this report describes the largest.</p>
            <div class="charts"><figure id="sweep-chart"><figcaption>Value in year {scenario.Horizon} against budget</figcaption></figure></div>
            {budgets}
            <h3>Which parcels stay chosen</h3>
            <p>A larger budget's plan need not contain a smaller one's: more money can bring a better corridor within reach, and make an earlier choice needless.
            {(always == 0 ? "No parcel is chosen at every budget." : $"All the plans have {Count(always, "parcel")} in common, which is the safest place to begin.")}
            {Cut(everChosen.Length, "sweep-parcels.csv")}</p>
            {HtmlTable.Of("across-budgets", everChosen.Take(MostComparedParcels), [Name, Cost with { Minor = true }, .. marks])}
            </section>
            """;
    }

    public Html? Replicates()
    {
        if (result.Replicates is not { } replicates)
        {
            return null;
        }

        var rivals = tables.ChosenAcross(replicates).Except(tables.Chosen).ToArray();
        return rivals.Length == 0 ? Html.Of($"<p>No replicate chose a parcel outside this plan.</p>") : $"""
            <h3>Parcels that other replicates chose</h3>
            <p>These are not in the plan. One that was chosen often is likely to be a fair substitute. {Cut(rivals.Length, "replicate-parcels.csv")}</p>
            {HtmlTable.Of("rivals", rivals.Take(MostComparedParcels), [Name, Cost, Patches, TimesChosen])}
            """;
    }

    private static string Cut(int rows, string file) => rows > MostComparedParcels ? $"The first {MostComparedParcels} of {rows:N0} are shown; {file} has them all." : "";

    private static Column<int> Mark(string title, Func<int, bool> holds) =>
        new(title, parcel => holds(parcel) ? Html.Of($"""<span class="mark" role="img" aria-label="chosen"></span>""") : Html.Empty, parcel => holds(parcel) ? 1 : 0);

    private static Column<int>[] Worth(string title, IReadOnlyDictionary<int, Estimate> worth)
    {
        var most = worth.Values.Select(estimate => estimate.Mean).DefaultIfEmpty().Max();
        Html Mean(int parcel) => worth.TryGetValue(parcel, out var it) ? Html.Of($"""<span class="measure">{HtmlTable.Bar(it.Mean, most)}<b>{Like(it.Mean, most)}</b></span>""") : $"–";
        Html Interval(int parcel) => $"{(worth.TryGetValue(parcel, out var it) && it.Samples > 1 ? $"{Like(it.Low, most)} to {Like(it.High, most)}" : "–")}";
        return [new(title, Mean, parcel => worth.GetValueOrDefault(parcel)?.Mean), new("95% interval", Interval, parcel => worth.GetValueOrDefault(parcel)?.Low) { Minor = true }];
    }

    private Html Id(int parcel) => scenario.Geography is null || tables.PatchesOf[parcel].Count == 0
        ? Html.Of($"{parcels[parcel].Id}")
        : $"""<a href="#where" data-parcel="{parcel}" title="Show on the map">{parcels[parcel].Id}</a>""";
}
