using Foothold.Formats.Gis;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Finds, for each patch, the rows of the parcels that would protect it. None means that the patch has no parcel.</summary>
internal static class Membership
{
    /// <summary>From a column that names a parcel, or alternatives as "a|b". Null where the cell was refused.</summary>
    public static int[]?[] ByName(Field names, Records parcels, ReadLog log)
    {
        var index = new IdIndex(parcels.Ids);
        return [.. names.Cells.Select((cell, i) =>
        {
            if (cell.Text.Length > 0 && index.Find(cell.Text) is not IdIndex.Unknown and var only)
            {
                return [only];
            }

            var ids = NumberText.IsMissing(cell.Text) ? [] : cell.Text.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            if (Array.Find(ids, id => index.Find(id) == IdIndex.Unknown) is not { } unknown)
            {
                return ids.Select(id => index.Find(id)).Distinct().ToArray();
            }

            log.Refuse(names.File, names.Place(i), $"There is no parcel {Phrases.Quote(unknown)} in {parcels.File}.", "Correct the id, or add the parcel.");
            return null;
        })];
    }

    public static int[]?[] ById(Records patches, Records parcels, ReadLog log)
    {
        var index = new IdIndex(parcels.Ids);
        var matches = patches.Ids.ConvertAll(id => index.Find(id));
        if (matches.TrueForAll(match => match == IdIndex.Unknown))
        {
            throw new InputException([patches.Table.Lacks(Columns.Parcel, $"Without it, the ids must be those of {parcels.File}, or that must hold polygons.")]);
        }

        log.Notes.Add($"{patches.File} names no parcels, so each patch lies in the parcel that has its id.");
        return [.. matches.Select(match => match == IdIndex.Unknown ? [] : new[] { match })];
    }

    public static int[]?[] ByLocation(Records patches, Locations places, Records parcels, Locations outlines, ReadLog log)
    {
        if ((places.Crs is null) != (outlines.Crs is null))
        {
            var (lacking, known) = places.Crs is null ? (patches, outlines.Crs!) : (parcels, places.Crs);
            throw new InputException(
                lacking.File, null, $"Patches are matched to parcels by location, but this table has no coordinate system and the other is in {known.Name}.",
                $"State it: {lacking.Table.Spec.With("\"crs\": \"EPSG:...\"")}.");
        }

        log.Understood.Add("Patches are matched to parcels by location.");
        var finder = new ParcelFinder(outlines.Shapes);
        return [.. places.Shapes.Select((shape, i) =>
        {
            try
            {
                return shape is { IsEmpty: false } ? finder.Holding(shape) : null;
            }
            catch (Exception error) when (error is TopologyException or AggregateException)
            {
                log.Refuse(patches.File, $"row {patches.Rows[i]}", "The shape cannot be laid over the parcels.", "Repair both layers in a GIS.");
                return null;
            }
        })];
    }
}
