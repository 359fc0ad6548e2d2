using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>Finds the parcels that would protect each patch: by a column, by location, or by id.</summary>
internal static class ParcelMatcher
{
    // Of a patch. Two layers seldom draw one boundary alike, so a little may lie outside.
    private const double MostlyHeld = 0.9;

    /// <summary>Refused if the match is by location, and the places of either table were refused.</summary>
    public static StepResult<Membership> Match(PatchRows patchRows, ParcelRows parcelRows, bool willSplit, ReadLog log)
    {
        var patches = patchRows.Records;
        var parcels = parcelRows.Records;

        // These would be passed over in silence, and the plan could then buy land that is locked out.
        var hasLocks = (parcels[Columns.Status] ?? parcels[Columns.LockedIn] ?? parcels[Columns.LockedOut]) is not null;
        if (!hasLocks && patches.Table.Free(["status", "lockedin", "lockedout"]) is [var cell, ..])
        {
            log.Notes.Add(
                $"{patches.File}: the column {Phrases.Safe(patches.Table.Headings[cell].Text)} is not used, "
                    + $"because statuses and locks come from {parcels.File}."
            );
        }

        if (patches[Columns.Parcel] is { } names)
        {
            return new(ByName(names, parcels, log));
        }

        var isLocated =
            patches.Table.HasShapes
            || (patches[Columns.X] ?? patches[Columns.Longitude] ?? patches[Columns.GridReference]) is not null;
        if (!isLocated || !parcels.Shapes.Any(shape => shape is IPolygonal))
        {
            return new(ById(patches, parcels, log));
        }

        if (patchRows.Places.IsRefused || parcelRows.Outlines.IsRefused)
        {
            return StepResult<Membership>.Refused;
        }

        // The table may have only one of a pair of coordinates.
        var places = patchRows.Places.ValueIfAny ?? throw PlaceReader.Lacking(patches);
        return new(ByLocation(patches, places, parcels, parcelRows.Outlines.Value, willSplit, log));
    }

    /// <summary>From a column that names a parcel, or alternatives as "a|b".</summary>
    private static Membership ByName(Field names, Records parcels, ReadLog log)
    {
        var index = new IdIndex(parcels.Ids);
        return new([.. names.Cells.Select(NamedIn)]);

        StepResult<int[]> NamedIn(Cell cell, int row)
        {
            if (cell.Text.Length > 0 && index.Find(cell.Text) is not IdIndex.Unknown and var only)
            {
                return new([only]);
            }

            var ids = NumberText.IsMissing(cell.Text)
                ? []
                : cell.Text.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (Array.Find(ids, id => index.Find(id) == IdIndex.Unknown) is not { } unknown)
            {
                return new([.. ids.Select(id => index.Find(id)).Distinct()]);
            }

            log.Refuse(
                names.File,
                names.Place(row),
                $"There is no parcel {Phrases.Quote(unknown)} in {parcels.File}.",
                "Correct the id, or add the parcel."
            );
            return StepResult<int[]>.Refused;
        }
    }

    private static Membership ById(Records patches, Records parcels, ReadLog log)
    {
        var index = new IdIndex(parcels.Ids);
        var matches = patches.Ids.Select(id => index.Find(id)).ToList();
        if (matches.TrueForAll(match => match == IdIndex.Unknown))
        {
            throw new InputException([
                patches.Table.Lacks(
                    Columns.Parcel,
                    $"Without it, the ids must be those of {parcels.File}, or that must hold polygons."
                ),
            ]);
        }

        if (parcels[parcels.IdColumn] is { } named)
        {
            RowNumberIds.Check(patches, parcels.Table, named.Heading, log);
        }

        log.Notes.Add($"{patches.File} names no parcels, so each patch lies in the parcel that has its id.");
        return new([.. matches.Select(match => new StepResult<int[]>(match == IdIndex.Unknown ? [] : [match]))]);
    }

    private static Membership ByLocation(
        Records patches,
        RowPlaces places,
        Records parcels,
        RowPlaces outlines,
        bool willSplit,
        ReadLog log
    )
    {
        if ((places.Crs is null) != (outlines.Crs is null))
        {
            var (lacking, known) = places.Crs is null ? (patches, outlines.Crs!) : (parcels, places.Crs);
            throw new InputException(
                lacking.File,
                null,
                "Patches are matched to parcels by location, "
                    + $"but this table has no coordinate system and the other is in {known.Name}.",
                $"State it: {lacking.Table.Spec.With("\"crs\": \"EPSG:...\"")}."
            );
        }

        log.Understood.Add("Patches are matched to parcels by location.");
        var index = new ShapeIndex(outlines.Shapes, isLonLat: places.Crs is not null);
        List<string> straddling = [];
        var membership = new Membership([.. places.Shapes.Select(ParcelsOf)]);
        if (straddling.Count > 0 && !willSplit)
        {
            log.Warn(
                $"{patches.File}: for {Phrases.Count(straddling.Count, "patch")}, "
                    + "a parcel that holds only a part is taken to protect the whole "
                    + $"({Phrases.Some(straddling)}). To cut them along the parcels' lines, add \"splitPatches\": true."
            );
        }

        return membership;

        StepResult<int[]> ParcelsOf(Geometry? shape, int row) =>
            shape switch
            {
                null => StepResult<int[]>.Absent,
                { IsEmpty: true } => StepResult<int[]>.Refused,
                _ => Holders(shape, row),
            };

        StepResult<int[]> Holders(Geometry shape, int row)
        {
            try
            {
                var (holders, share) = index.Holding(shape);
                if (holders.Length > 0 && share < MostlyHeld)
                {
                    straddling.Add($"{patches.Ids[row]}: {share * 100:0.#}% in {parcels.Ids[holders[0]]}");
                }

                return new(holders);
            }
            catch (Exception error) when (error is TopologyException or AggregateException)
            {
                log.Refuse(
                    patches.File,
                    $"row {patches.Rows[row]}",
                    "The shape cannot be laid over the parcels.",
                    "Repair both layers in a GIS."
                );
                return StepResult<int[]>.Refused;
            }
        }
    }
}
