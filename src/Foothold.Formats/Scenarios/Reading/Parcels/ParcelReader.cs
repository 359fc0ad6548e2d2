using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>Reads the parcels, from their own table or from that of the patches.</summary>
internal sealed class ParcelReader(ScenarioSettings settings, SourceFiles files, TableOpener opener, ReadLog log)
{
    private readonly IncompleteRows incomplete = new(settings.SkipIncomplete, log);

    /// <summary>Refused only if their table cannot be read at all.</summary>
    public StepResult<ParcelRows> Read(PatchRows patches)
    {
        if (!settings.HasParcels)
        {
            return new(WithoutIncomplete(OfPatches(patches)));
        }

        return ReadTable().TryGet(out var table)
            ? new(WithoutIncomplete(OfTable(table)))
            : StepResult<ParcelRows>.Refused;
    }

    /// <summary>Logs the problems of their table, where there are no patches to go with it.</summary>
    public void Check()
    {
        if (settings.HasParcels && ReadTable().TryGet(out var table))
        {
            log.Attempt(() => ParcelColumns.Read(table, table.Ids, settings, log));
        }
    }

    /// <summary>The ids of patches as parcels, where the scenario has no table of those.</summary>
    private static IReadOnlyList<string> OwnIds(Records patches)
    {
        if (patches[Columns.OwnParcel]?.Cells.Select(cell => cell.Text).ToList() is not { } ids)
        {
            return patches.Ids;
        }

        var isOneEach =
            ids.Distinct().Count() == ids.Count
            && !ids.Exists(id => id.Length == 0 || id.Contains('|', StringComparison.Ordinal));
        return isOneEach
            ? ids
            : throw new InputException(
                patches.File,
                null,
                "Patches share parcels, and the scenario has no table of parcels.",
                "Add \"parcels\": the path of a table with each parcel's id and cost."
            );
    }

    private StepResult<Records> ReadTable() =>
        settings.Parcels is not { } spec
            ? StepResult<Records>.Refused
            : log.Attempt(() =>
            {
                var pieces = new RecordReader(opener, log).Read(spec, Columns.OfParcels);
                var records = ParcelPieces.Join(pieces, log);
                IdChecks.RequireDistinctRows(records, log);
                return records;
            });

    private ParcelRows OfPatches(PatchRows patches)
    {
        var parcels = log.Attempt(() => ParcelColumns.Read(patches.Records, OwnIds(patches.Records), settings, log));
        return new ParcelRows(patches.Records, parcels, patches.Places, patches.Dropped);
    }

    private ParcelRows OfTable(Records table)
    {
        var (records, outlines) = PlaceReader.ReadWithRasters(table, Columns.OfParcels, isNeeded: false, files, log);
        var parcels = log.Attempt(() => ParcelColumns.Read(records, records.Ids, settings, log));
        return new ParcelRows(records, parcels, outlines, DroppedRows.None);
    }

    private ParcelRows WithoutIncomplete(ParcelRows rows)
    {
        if (!rows.Parcels.TryGet(out var parcels))
        {
            return rows;
        }

        bool LacksCost(int row) => double.IsNaN(parcels[row].Cost);
        return rows with { Dropped = incomplete.Drop(rows.Records, rows.Dropped, Columns.Cost, "no cost", LacksCost) };
    }
}
