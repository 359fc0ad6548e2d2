using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Parcels;

/// <summary>
/// Finds, for each patch, the rows of the parcels that would protect it. None means that the patch has no parcel.
/// </summary>
internal static class ParcelMatcher
{
    // Of a patch. Two layers seldom draw one boundary alike, so a little may lie outside.
    private const double MostlyHeld = 0.9;

    /// <summary>Null if the tables cannot be joined because of a problem that is logged already.</summary>
    public static int[]?[]? Find(PatchRows patchRows, ParcelRows parcelRows, bool willSplit, ReadLog log)
    {
        var patches = patchRows.Records;
        var parcels = parcelRows.Records;
        if (parcels == patches)
        {
            return [.. Enumerable.Range(0, patches.Count).Select(row => new[] { row })];
        }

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
            return ByName(names, parcels, log);
        }

        var isLocated =
            patches.Table.HasShapes
            || (patches[Columns.X] ?? patches[Columns.Longitude] ?? patches[Columns.GridReference]) is not null;
        if (!isLocated || !parcels.Shapes.Exists(shape => shape is IPolygonal))
        {
            return ById(patches, parcels, log);
        }

        return patchRows.Places is { } places && parcelRows.Outlines is { } outlines
            ? ByLocation(patches, places, parcels, outlines, willSplit, log)
            : null;
    }

    /// <summary>The ids of patches as parcels, where the scenario has no table of those.</summary>
    public static List<string> OwnParcelIds(Records patches)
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

    /// <summary>From a column that names a parcel, or alternatives as "a|b". Null where the cell was refused.</summary>
    private static int[]?[] ByName(Field names, Records parcels, ReadLog log)
    {
        var index = new IdIndex(parcels.Ids);
        return
        [
            .. names.Cells.Select(
                (cell, i) =>
                {
                    if (cell.Text.Length > 0 && index.Find(cell.Text) is not IdIndex.Unknown and var only)
                    {
                        return [only];
                    }

                    var ids = NumberText.IsMissing(cell.Text)
                        ? []
                        : cell.Text.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
                    if (Array.Find(ids, id => index.Find(id) == IdIndex.Unknown) is not { } unknown)
                    {
                        return ids.Select(id => index.Find(id)).Distinct().ToArray();
                    }

                    log.Refuse(
                        names.File,
                        names.Place(i),
                        $"There is no parcel {Phrases.Quote(unknown)} in {parcels.File}.",
                        "Correct the id, or add the parcel."
                    );
                    return null;
                }
            ),
        ];
    }

    private static int[]?[] ById(Records patches, Records parcels, ReadLog log)
    {
        var index = new IdIndex(parcels.Ids);
        var matches = patches.Ids.ConvertAll(id => index.Find(id));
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
        return [.. matches.Select(match => match == IdIndex.Unknown ? [] : new[] { match })];
    }

    private static int[]?[] ByLocation(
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
        int[]?[] membership =
        [
            .. places.Shapes.Select((shape, row) => shape is { IsEmpty: false } ? Holders(shape, row) : null),
        ];
        if (straddling.Count > 0 && !willSplit)
        {
            log.Warn(
                $"{patches.File}: for {Phrases.Count(straddling.Count, "patch")}, "
                    + "a parcel that holds only a part is taken to protect the whole "
                    + $"({Phrases.Some(straddling)}). To cut them along the parcels' lines, add \"splitPatches\": true."
            );
        }

        return membership;

        int[]? Holders(Geometry shape, int row)
        {
            try
            {
                var (holders, share) = index.Holding(shape);
                if (holders.Length > 0 && share < MostlyHeld)
                {
                    straddling.Add($"{patches.Ids[row]}: {share * 100:0.#}% in {parcels.Ids[holders[0]]}");
                }

                return holders;
            }
            catch (Exception error) when (error is TopologyException or AggregateException)
            {
                log.Refuse(
                    patches.File,
                    $"row {patches.Rows[row]}",
                    "The shape cannot be laid over the parcels.",
                    "Repair both layers in a GIS."
                );
                return null;
            }
        }
    }
}
