using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Report;

/// <summary>What to buy now, and what in each later year.</summary>
internal sealed class ScheduleView(RunResult result, Scenario scenario, ResultTables tables)
{
    private const int MostIds = 40;

    private readonly ILookup<int, int> byYear = tables.Chosen.ToLookup(parcel => tables.Years?[parcel] ?? 0);

    public string Headline =>
        (
            byYear[0].Any()
                ? $"Buy {Phrases.Count(byYear[0].Count(), "parcel")} now for {Figures.Money(SpentIn(0))}"
                : "Buy nothing now"
        ) + (tables.Chosen.Length - byYear[0].Count() is > 0 and var later ? $", and {later:N0} later" : "");

    public string? Waiting => DecisionSummary.Waiting(result);

    public ScheduleRow[] Years => [.. scenario.Instalments.Select(one => one.Year).Prepend(0).Distinct().Select(RowOf)];

    private double SpentIn(int year) =>
        byYear[year].Sum(parcel => scenario.Landscape.Parcels[parcel].Cost)
        + (year == 0 ? tables.Releases.Sum(patch => scenario.Landscape.Patches[patch].ReleaseCost ?? 0) : 0);

    private ScheduleRow RowOf(int year)
    {
        var left = scenario.MoneyBy(year, result.Budget ?? 0) - Enumerable.Range(0, year + 1).Sum(SpentIn);
        return new(
            year == 0 ? "Now" : $"In year {year}",
            Figures.Money(SpentIn(year)),
            Figures.Money(Math.Max(0, Math.Round(left, 6))),
            [.. byYear[year].Take(MostIds).Select(parcel => scenario.Landscape.Parcels[parcel].Id)],
            Math.Max(0, byYear[year].Count() - MostIds)
        );
    }
}

/// <param name="More">How many ids are not shown.</param>
internal sealed record ScheduleRow(string When, string Spent, string Left, string[] Ids, int More);
