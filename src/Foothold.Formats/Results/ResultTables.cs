using Foothold.Core.Decomposition;
using Foothold.Core.Landscapes;
using Foothold.Core.Validation;

namespace Foothold.Formats.Results;

/// <summary>
/// The tables of a run's outputs. The CSV files, the GeoJSON and the report all take their figures from here.
/// </summary>
internal sealed class ResultTables
{
    private readonly RunResult result;
    private readonly Landscape landscape;
    private readonly Appraisal? appraisal;
    private readonly Dictionary<string, int> indexOf;

    public ResultTables(RunResult result, Landscape landscape, Appraisal? appraisal)
    {
        this.result = result;
        this.landscape = landscape;
        this.appraisal = appraisal;
        indexOf = Enumerable.Range(0, landscape.Parcels.Count).ToDictionary(parcel => landscape.Parcels[parcel].Id);
        Chosen = [.. result.Plan.Select(id => indexOf[id])];
        Years = result.Purchases?.ToDictionary(purchase => indexOf[purchase.Id], purchase => purchase.Year);
        var released = result.Releases?.ToHashSet() ?? [];
        Releases =
        [
            .. Enumerable
                .Range(0, landscape.Patches.Count)
                .Where(patch => released.Contains(landscape.Patches[patch].Id)),
        ];
        PatchesOf = landscape.PatchesByParcel();
    }

    /// <summary>The plan's parcels, in the order of the rows of <see cref="Plan"/>.</summary>
    public int[] Chosen { get; }

    /// <summary>By chosen parcel: when to buy it. Null if all the money is there now.</summary>
    public Dictionary<int, int>? Years { get; }

    /// <summary>Patches.</summary>
    public int[] Releases { get; }

    public List<int>[] PatchesOf { get; }

    public static OutputTable Iterations(IReadOnlyList<IterationRecord> iterations) =>
        new OutputTable(
            ["iteration", "stage", "value", "bound", "gap", "seconds", "dual_bound", "step", "undecided"],
            [
                .. iterations.Select(row =>
                    new object?[]
                    {
                        row.Iteration,
                        row.Stage,
                        row.Value,
                        row.Bound,
                        row.Gap,
                        Math.Round(row.Seconds, 3),
                        row.DualBound,
                        row.Step,
                        row.Undecided,
                    }
                ),
            ]
        ).WithColumnIfAny("true_gap", [.. iterations.Select(row => row.TrueGap)]);

    public static OutputTable FirstStage(RunResult result) =>
        new(
            ["variable", "value"],
            [.. result.FirstStage?.Select(pair => new object?[] { pair.Key, pair.Value }) ?? []]
        );

    public static OutputTable Sweep(IReadOnlyList<SweepPoint> sweep) =>
        new OutputTable(
            [
                "budget",
                "cost",
                "value",
                "bound",
                "gap",
                "stop_reason",
                "parcels",
                "validation_mean",
                "validation_low",
                "validation_high",
            ],
            [
                .. sweep.Select(point =>
                    (object?[])
                        [
                            point.Budget,
                            point.Cost,
                            point.Value,
                            point.Bound,
                            point.Gap,
                            point.StopReason,
                            point.Plan.Count,
                            .. Cells(point.Validation),
                        ]
                ),
            ]
        ).WithColumnIfAny("true_gap", [.. sweep.Select(point => point.TrueGap?.Share)]);

    /// <summary>The parcels, and after them a row for each release, with its patch's id.</summary>
    public OutputTable Plan()
    {
        var parcels = ChosenParcels();
        object?[] Row(int patch) =>
            [
                landscape.Patches[patch].Id,
                landscape.Patches[patch].ReleaseCost,
                1,
                "release",
                null,
                .. Cells(appraisal?.ReleaseLosses?.GetValueOrDefault(patch)),
                .. new object?[parcels.Columns.Count - 8],
            ];
        double?[] years =
        [
            .. Chosen.Select(parcel => (double?)Years?[parcel]),
            .. Releases.Select(_ => Years is null ? null : (double?)0),
        ];
        return (parcels with { Rows = [.. parcels.Rows, .. Releases.Select(Row)] }).WithColumnIfAny("year", years);
    }

    private OutputTable ChosenParcels() =>
        Parcels(Chosen, ["status", "expected_occupied", "value_lost", "value_lost_low", "value_lost_high"], parcel =>
            [
                landscape.Parcels[parcel].Status == ParcelStatus.Required ? "required" : "chosen",
                ExpectedOccupied(parcel),
                .. Cells(appraisal?.Losses.GetValueOrDefault(parcel)),
            ]
        );

    public OutputTable NearMisses()
    {
        var misses = appraisal?.NearMisses ?? [];
        return Parcels(
            misses.Select(miss => miss.Parcel),
            ["value_added", "value_added_low", "value_added_high"],
            parcel => Cells(misses.First(miss => miss.Parcel == parcel).Gain)
        );
    }

    /// <summary>How many of a chosen parcel's patches should be occupied at the horizon.</summary>
    public double? ExpectedOccupied(int parcel) =>
        appraisal is null
            ? null
            : Rounded(
                PatchesOf[parcel]
                    .Sum(patch =>
                        (appraisal.Occupancy.GetValueOrDefault(patch)?[^1] ?? 0)
                        * (appraisal.OccupancyBySpecies?.Length ?? 1)
                    )
            );

    /// <summary>Every parcel that some budget buys, the steadiest first.</summary>
    public int[] ChosenAcross(IReadOnlyList<SweepPoint> sweep) =>
        [
            .. sweep
                .SelectMany((point, rank) => point.Plan.Select(id => (Parcel: indexOf[id], Rank: rank)))
                .GroupBy(pick => pick.Parcel, pick => pick.Rank)
                .OrderByDescending(ranks => ranks.Count())
                .ThenByDescending(ranks => ranks.Sum())
                .ThenBy(ranks => ranks.Key)
                .Select(ranks => ranks.Key),
        ];

    /// <summary>Every parcel that some replicate bought, the steadiest first.</summary>
    public int[] ChosenAcross(ReplicateSummary replicates)
    {
        var bought = replicates.TimesChosen.Where(pair => pair.Value > 0);
        var steadiestFirst = bought.OrderByDescending(pair => pair.Value).ThenBy(pair => indexOf[pair.Key]);
        return [.. steadiestFirst.Select(pair => indexOf[pair.Key])];
    }

    /// <summary>Has a column of ones and zeros for each budget.</summary>
    public OutputTable SweepParcels(IReadOnlyList<SweepPoint> sweep)
    {
        var plans = sweep.Select(point => point.Plan.Select(id => indexOf[id]).ToHashSet()).ToList();
        return Parcels(
            ChosenAcross(sweep),
            ["budgets", .. sweep.Select(point => FormattableString.Invariant($"at_{point.Budget:G15}"))],
            parcel =>
                [plans.Count(plan => plan.Contains(parcel)), .. plans.Select(plan => plan.Contains(parcel) ? 1 : 0)]
        );
    }

    public OutputTable ReplicateParcels(ReplicateSummary replicates) =>
        Parcels(ChosenAcross(replicates), ["in_plan"], parcel => [Chosen.Contains(parcel) ? 1 : 0]);

    /// <summary>Each protected patch's chance of being occupied, year by year.</summary>
    /// <param name="species">Their names. With several, each has its own rows.</param>
    public OutputTable Occupancy(string[] species)
    {
        string[] years = [.. appraisal?.Years.Select(year => $"year_{year}") ?? []];
        IEnumerable<object?[]> Rows(IReadOnlyDictionary<int, double[]>? occupancy, params object[] labels) =>
            occupancy
                ?.OrderBy(pair => pair.Key)
                .Select(pair =>
                    (object?[])
                        [
                            landscape.Patches[pair.Key].Id,
                            .. labels,
                            .. pair.Value.Select(chance => Math.Round(chance, 4)),
                        ]
                )
            ?? [];
        return appraisal?.OccupancyBySpecies is { } each
            ? new(
                ["id", "species", .. years],
                [.. each.SelectMany((occupancy, place) => Rows(occupancy, species[place]))]
            )
            : new(["id", .. years], [.. Rows(appraisal?.Occupancy)]);
    }

    private static object?[] Cells(Estimate? estimate) =>
        estimate is null ? [null, null, null] : [Rounded(estimate.Mean), Rounded(estimate.Low), Rounded(estimate.High)];

    // Six significant digits are more than any sample supports.
    private static double Rounded(double number) =>
        number == 0 ? 0 : Math.Round(number, Math.Clamp(5 - (int)Math.Floor(Math.Log10(Math.Abs(number))), 0, 15));

    private OutputTable Parcels(IEnumerable<int> parcels, string[] columns, Func<int, object?[]> cells)
    {
        var times = result.Replicates?.TimesChosen;
        object?[] Row(int parcel)
        {
            var (id, cost, _) = landscape.Parcels[parcel];
            return
            [
                id,
                cost,
                PatchesOf[parcel].Count,
                .. cells(parcel),
                .. times is null ? [] : new object[] { times.GetValueOrDefault(id) },
            ];
        }

        return new(
            ["id", "cost", "patches", .. columns, .. times is null ? [] : (string[])["times_chosen"]],
            [.. parcels.Select(Row)]
        );
    }
}
