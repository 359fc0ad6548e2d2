using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// The steps from tables to a draft of the landscape: read the records, locate them, measure the patches, join them to
/// their parcels, and check that no row is incomplete. A step that fails is logged, and leaves null for those after it.
/// </summary>
internal sealed class LandscapeReader(ScenarioSettings settings, SourceFiles files, RecordReader reader, ReadLog log)
{
    private readonly IncompleteRows incomplete = new(settings.SkipIncomplete, log);

    /// <summary>Null if the patches could not be read at all.</summary>
    public LandscapeDraft? Read()
    {
        if (
            ReadTable(settings.Patches, settings.HasParcels ? Columns.OfPatches : Columns.OfPatchesThatAreParcels)
            is not { } records
        )
        {
            // The parcels are read all the same, to report their problems in the same go.
            if (ReadTable(settings.Parcels, Columns.OfParcels) is { } land)
            {
                log.Attempt(() => ParcelTable.Read(land, land.Ids, settings.LockedIn, log));
            }

            return null;
        }

        var patches = ReadPatches(records);
        var parcels = ReadParcels(patches);
        return new LandscapeDraft(patches, parcels, parcels is null ? null : Join(patches, parcels));
    }

    private Records? ReadTable(TableSpec? spec, Column[] columns) =>
        spec is null
            ? null
            : log.Attempt(() =>
            {
                var records = reader.Read(spec, columns);
                IdChecks.CheckUnique(records, log);
                return records.Count > 0
                    ? records
                    : throw new InputException(
                        records.File,
                        null,
                        "The table has headings but no rows.",
                        $"Fill in the {spec.Key}."
                    );
            });

    private PatchRows ReadPatches(Records records)
    {
        var places = log.Attempt(() =>
            Locator.Locate(records, files, log)
            ?? (settings.Model.Distances is null ? null : throw Locator.Lacking(records))
        );
        var measures = new PatchMeasures(records, settings, log);
        var patches = new PatchRows(records, places, new bool[records.Count])
        {
            Areas = log.Attempt(() => measures.Areas(places)),
            Weights = log.Attempt(measures.Weights),
            Extinctions = log.Attempt(measures.Extinctions),
            Occupied = log.Attempt(() => Occupancy.Read(settings, records, reader, incomplete, log)),
        };
        incomplete.Find(records, patches.Dropped, "no coordinates", i =>
            places is not null && places.Shapes[i] is null
        );
        incomplete.Find(records, patches.Dropped, "no area, or an area of 0", i =>
            measures.NeedsAreas && patches.Areas?[i] is double.NaN or 0
        );
        incomplete.Find(records, patches.Dropped, "no chance of extinction", i =>
            patches.Extinctions?[i] is double.NaN
        );
        return patches;
    }

    private ParcelRows? ReadParcels(PatchRows patches)
    {
        ParcelRows parcels;
        if (!settings.HasParcels)
        {
            var own = log.Attempt(() =>
                ParcelTable.Read(patches.Records, Membership.OwnParcelIds(patches.Records), settings.LockedIn, log)
            );
            parcels = new ParcelRows(patches.Records, own, patches.Places, patches.Dropped);
        }
        else if (ReadTable(settings.Parcels, Columns.OfParcels) is { } land)
        {
            var listed = log.Attempt(() => ParcelTable.Read(land, land.Ids, settings.LockedIn, log));
            parcels = new ParcelRows(
                land,
                listed,
                log.Attempt(() => Locator.Locate(land, files, log)),
                new bool[land.Count]
            );
        }
        else
        {
            return null;
        }

        incomplete.Find(parcels.Records, parcels.Dropped, "no cost", i => parcels.Parcels?[i].Cost is double.NaN);
        return parcels;
    }

    private int[]?[]? Join(PatchRows patches, ParcelRows parcels)
    {
        var membership = log.Attempt(() => Membership.Find(patches, parcels, log));
        incomplete.Find(
            patches.Records,
            patches.Dropped,
            $"no parcel in {parcels.Records.File}",
            i => membership?[i] is [],
            "Give each a parcel"
        );
        if (settings.SkipIncomplete)
        {
            incomplete.Find(patches.Records, patches.Dropped, "a parcel that was skipped", i =>
                membership?[i]?.All(parcel => parcels.Dropped[parcel]) == true
            );
        }

        return membership;
    }
}
