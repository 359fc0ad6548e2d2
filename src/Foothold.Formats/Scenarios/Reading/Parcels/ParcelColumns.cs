using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>Reads costs, statuses and the locks of Marxan and prioritizr.</summary>
internal static class ParcelColumns
{
    private const string StatusCure = "Write available, conserved, required or excluded, or Marxan's 0 to 3.";

    /// <summary>One parcel for each row. Its cost is NaN where one is needed and missing.</summary>
    public static Parcel[] Read(Records records, IReadOnlyList<string> ids, ScenarioSettings settings, ReadLog log)
    {
        var lockedIn = settings.LockedIn;
        var costs = records[Columns.Cost]?.Numbers(log);
        var ins = records[Columns.LockedIn]?.Flags(log);
        var outs = records[Columns.LockedOut]?.Flags(log);
        var parcels = new Parcel[records.Count];
        var locks = 0;
        for (var i = 0; i < parcels.Length; i++)
        {
            var (status, isLockedIn) = StatusOf(records[Columns.Status], i, log);
            isLockedIn |= ins?[i] == true;
            var isLockedOut = outs?[i] == true || status == ParcelStatus.Excluded;
            if (isLockedOut && (isLockedIn || status is ParcelStatus.Conserved or ParcelStatus.Required))
            {
                log.Refuse(
                    records.File,
                    $"row {records.Rows[i]}",
                    $"Parcel {Phrases.Quote(ids[i])} is locked both in and out.",
                    "Clear one of the two."
                );
            }
            else if (isLockedOut)
            {
                status = ParcelStatus.Excluded;
            }
            else if (isLockedIn && status == ParcelStatus.Available)
            {
                status = lockedIn ?? ParcelStatus.Conserved;
                locks++;
            }

            var cost = costs?[i] ?? 0;
            parcels[i] = new Parcel(
                ids[i],
                double.IsNaN(cost) && status is ParcelStatus.Conserved or ParcelStatus.Excluded ? 0 : cost,
                status
            );
        }

        // A raster that could not give them has said why.
        if (costs is null && !records.Table.Spec.Rasters.ContainsKey(Columns.Cost.Name))
        {
            log.Refuse(
                records.Table.Lacks(
                    Columns.Cost,
                    "A \"parcels\" table or a \"join\" can supply costs, "
                        + "and \"defaults\": {\"cost\": 1} makes them equal."
                )
            );
        }

        WarnOfShares(records, costs ?? [], log);
        var unused = records.Table.Free([
            .. records.Table.Headings.Select(heading => heading.Stem).Where(LooksLikeALock),
        ]);
        if (unused is [var cell, ..])
        {
            var heading = records.Table.Headings[cell].Text;
            log.Warn(
                $"{records.File}: the column {Phrases.Safe(heading)} is not used. "
                    + $"If it holds locks, name it: {records.Table.Choosing(Columns.LockedIn, heading)}."
            );
        }

        if (locks > 0 && lockedIn is null)
        {
            log.Notes.Add(
                $"{records.File}: land that is locked in ({Phrases.Count(locks, "parcel")}) "
                    + "counts as conserved already, and free. "
                    + "To pay for it from the budget, set \"lockedIn\": \"required\"."
            );
        }

        return WithLossRisks(parcels, records[Columns.LossRisk], settings.LossRisk, log);
    }

    // With suitability for the cost, the best habitat would be the dearest.
    private static void WarnOfShares(Records records, double[] costs, ReadLog log)
    {
        if (
            records.Table.Spec is { IsOfCells: true, Rasters: var rasters }
            && rasters.GetValueOrDefault("cost")?.Path is { } path
            && !rasters.ContainsKey("habitat")
            && !Columns.Cost.Ranks.SelectMany(rank => rank).Any(Heading.Squeeze(Path.GetFileName(path)).Contains)
            && costs.All(cost => cost <= 1)
            && costs.Distinct().Count() > 2
        )
        {
            log.Warn(
                $"{path} is the cost, and its values run from 0 to 1 as those of suitability do. "
                    + "If it is that, give it as the habitat."
            );
        }
    }

    private static Parcel[] WithLossRisks(Parcel[] parcels, Field? field, double? usual, ReadLog log)
    {
        var given = field?.Numbers(log);
        for (var i = 0; i < parcels.Length && (field is not null || usual is not null); i++)
        {
            var risk = given is null || double.IsNaN(given[i]) ? usual : given[i];
            if (risk is null && parcels[i].Status is ParcelStatus.Available or ParcelStatus.Excluded)
            {
                field?.Refuse(
                    log,
                    i,
                    "gives no chance of loss",
                    "Fill it in, or give \"lossRisk\" for the parcels that have none."
                );
            }

            parcels[i] = parcels[i] with { LossRisk = risk ?? 0 };
        }

        return parcels;
    }

    private static bool LooksLikeALock(string stem) => stem is ['l', 'o', 'c', 'k', ..] or ['l', 'c', 'k', ..];

    private static (ParcelStatus Status, bool LockedIn) StatusOf(Field? field, int row, ReadLog log)
    {
        var text = field?.Cells[row].Text ?? "";
        var code = NumberText.Of(text) is { Symbol: null } number ? number.Smaller : double.NaN;
        switch (double.IsNaN(code) ? Heading.Squeeze(text) : FormattableString.Invariant($"{code}"))
        {
            // Marxan's 1 only seeds its search.
            case "0" or "1" or "available" or "forsale":
            case var _ when NumberText.IsMissing(text):
                return (ParcelStatus.Available, false);
            case "2" or "lockedin":
                return (ParcelStatus.Available, true);
            case "3" or "lockedout" or "excluded" or "unavailable":
                return (ParcelStatus.Excluded, false);
            case "conserved" or "protected":
                return (ParcelStatus.Conserved, false);
            case "required":
                return (ParcelStatus.Required, false);
            default:
                log.Refuse(
                    field!.File,
                    field.Place(row),
                    $"{Phrases.Quote(text)} is not a status."
                        + Phrases.Suggestion(text, ["available", "conserved", "required", "excluded"]),
                    StatusCure
                );
                return (ParcelStatus.Available, false);
        }
    }
}
