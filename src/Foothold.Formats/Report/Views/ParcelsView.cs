using Foothold.Core.Landscapes;
using Foothold.Core.Validation;
using Foothold.Formats.Inputs;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Report;

/// <summary>A table of parcels and what its figures rest on.</summary>
/// <param name="Futures">Null if they are those of the validation.</param>
/// <param name="Tried">How many parcels have figures; null if all do.</param>
internal sealed record ParcelList(TableView Table, string? Futures = null, string? Tried = null, string? Others = null);

/// <param name="Common">The parcels that every budget buys; null if there are none.</param>
internal sealed record SweepView(TableView Budgets, TableView Parcels, string? Common);

/// <summary>Why each parcel was chosen, what came close, and how the choice moves with budget and luck.</summary>
/// <remarks>A member is null where the run has nothing to show.</remarks>
internal sealed class ParcelsView(RunResult result, Scenario scenario, Appraisal? appraisal, ResultTables tables)
{
    private const int MostComparedParcels = 200;
    private const string Unknown = "–";

    private readonly IReadOnlyList<Parcel> parcels = scenario.Landscape.Parcels;

    public ParcelList? Chosen => tables.Chosen.Length == 0 ? null : ListChosen();

    public ParcelList? NearMisses => appraisal is { NearMisses.Count: > 0 } ? ListNearMisses(appraisal) : null;

    public SweepView? Sweep => field ??= result.Sweep is { Count: > 0 } sweep ? Compare(sweep) : null;

    public TableView? Rivals =>
        result.Replicates is { } replicates
            ? TableView.Of(
                "rivals",
                tables.ChosenAcross(replicates).Except(tables.Chosen).ToList(),
                [Name, Cost, Patches, TimesChosen],
                MostComparedParcels
            )
            : null;

    private TableColumn<int> Name => new("Parcel", NameOf);

    private TableColumn<int> Cost =>
        new("Cost", parcel => Figures.Money(parcels[parcel].Cost), parcel => parcels[parcel].Cost);

    private TableColumn<int>? Year =>
        tables.Years is { } years ? new("Buy in year", parcel => $"{years[parcel]}", parcel => years[parcel]) : null;

    private TableColumn<int>? Patches =>
        tables.PatchesOf.All(patches => patches.Count == 1)
            ? null
            : new("Patches", parcel => $"{tables.PatchesOf[parcel].Count:N0}", parcel => tables.PatchesOf[parcel].Count)
            {
                Minor = true,
            };

    private TableColumn<int>? TimesChosen =>
        result.Replicates is { TimesChosen: var times, Count: var count }
            ? new(
                "Chosen by replicates",
                parcel => $"{times.GetValueOrDefault(parcels[parcel].Id)} of {count}",
                parcel => times.GetValueOrDefault(parcels[parcel].Id)
            )
            : null;

    private static TableColumn<int>[] Worth(string title, IReadOnlyDictionary<int, Estimate> worth)
    {
        var most = worth.Values.Select(estimate => estimate.Mean).DefaultIfEmpty().Max();
        return
        [
            new(title, Mean, parcel => worth.GetValueOrDefault(parcel)?.Mean),
            new("95% interval", Interval, parcel => worth.GetValueOrDefault(parcel)?.Low) { Minor = true },
        ];

        TableCell Mean(int parcel) =>
            worth.TryGetValue(parcel, out var estimate)
                ? new TableCell(Figures.Like(estimate.Mean, most)) { Bar = TableView.BarOf(estimate.Mean, most) }
                : Unknown;

        TableCell Interval(int parcel) =>
            worth.TryGetValue(parcel, out var estimate) ? Figures.RangeLike(estimate, most) : Unknown;
    }

    private static TableView Budgets(IReadOnlyList<SweepPoint> sweep)
    {
        static double GapOf(SweepPoint point) => point.TrueGap?.Share ?? point.Gap;
        static TableCell Expected(SweepPoint point) =>
            new(point.Validation is { } fresh ? Figures.Value(fresh.Mean) : Unknown) { IsStrong = true };
        static TableCell Interval(SweepPoint point) => point.Validation is { } fresh ? Figures.Range(fresh) : Unknown;
        TableColumn<SweepPoint>[] columns =
        [
            new("Budget", point => Figures.Money(point.Budget), point => point.Budget),
            new("Cost", point => Figures.Money(point.Cost), point => point.Cost) { Minor = true },
            new("Parcels", point => $"{point.Plan.Count:N0}", point => point.Plan.Count),
            new("Expected", Expected, point => point.Validation?.Mean),
            new("95% interval", Interval, point => point.Validation?.Low) { Minor = true },
            new("Training value", point => Figures.Value(point.Value), point => point.Value) { Minor = true },
            new("Bound", point => Figures.Value(point.Bound), point => point.Bound) { Minor = true },
            new(
                sweep[0].TrueGap is null ? "Gap" : "True gap",
                point => Figures.Percent(GapOf(point)),
                point => GapOf(point)
            ),
        ];
        return TableView.Of("budgets", sweep, columns);
    }

    private TableCell NameOf(int parcel) =>
        new(parcels[parcel].Id)
        {
            Parcel = scenario.Geography is null || tables.PatchesOf[parcel].Count == 0 ? null : parcel,
            Remark = parcels[parcel].Status == ParcelStatus.Required ? "required" : null,
        };

    private ParcelList ListChosen()
    {
        if (appraisal is not { Losses: var losses })
        {
            return new ParcelList(TableView.Of("chosen", tables.Chosen, [Name, Year, Cost, Patches, TimesChosen]));
        }

        var occupied = new TableColumn<int>(
            $"Occupied in year {scenario.Horizon}",
            parcel => $"{tables.ExpectedOccupied(parcel) ?? 0:N1}",
            tables.ExpectedOccupied
        );
        var samples = losses.Values.FirstOrDefault()?.Samples ?? 0;
        var rows = tables.Chosen.OrderByDescending(parcel => losses.GetValueOrDefault(parcel)?.Mean ?? -1).ToList();
        return new ParcelList(
            TableView.Of(
                "chosen",
                rows,
                [
                    Name,
                    Year,
                    Cost,
                    Patches,
                    occupied with
                    {
                        Minor = true,
                    },
                    .. Worth("Value lost without it", losses),
                    TimesChosen,
                ]
            ),
            samples < appraisal.Plan.Samples ? Phrases.Count(samples, "fresh future") : null,
            losses.Count < tables.Chosen.Length ? $"{losses.Count:N0}" : null
        );
    }

    private ParcelList ListNearMisses(Appraisal appraised)
    {
        var misses = appraised.NearMisses;
        var available = parcels.Count(parcel => parcel.Status == ParcelStatus.Available);
        var others = available - tables.Chosen.Count(parcel => parcels[parcel].Status == ParcelStatus.Available);
        var gains = misses.ToDictionary(miss => miss.Parcel, miss => miss.Gain);
        return new ParcelList(
            TableView.Of(
                "missed",
                misses.Select(miss => miss.Parcel).ToList(),
                [Name, Cost, Patches, .. Worth("Value added", gains), TimesChosen]
            ),
            Phrases.Count(misses[0].Gain.Samples, "fresh future"),
            appraised.NearMissesTried < others ? $"{appraised.NearMissesTried:N0}" : null,
            $"{others:N0}"
        );
    }

    private SweepView Compare(IReadOnlyList<SweepPoint> sweep)
    {
        var plans = sweep.Select(point => point.Plan.ToHashSet()).ToList();
        var everChosen = tables.ChosenAcross(sweep);
        var always = everChosen.Count(parcel => plans.All(plan => plan.Contains(parcels[parcel].Id)));
        var marks = sweep.Zip(plans, (point, plan) =>
            new TableColumn<int>(
                Figures.Money(point.Budget),
                parcel => new TableCell("") { IsMark = plan.Contains(parcels[parcel].Id) },
                parcel => plan.Contains(parcels[parcel].Id) ? 1 : 0
            )
        );
        var across = TableView.Of(
            "across-budgets",
            everChosen,
            [Name, Cost with { Minor = true }, .. marks],
            MostComparedParcels
        );
        return new SweepView(Budgets(sweep), across, always == 0 ? null : Phrases.Count(always, "parcel"));
    }
}
