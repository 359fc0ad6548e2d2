using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Patches and parcels, row by row as they were read. It makes a landscape only if the log holds no problem.</summary>
internal sealed class LandscapeDraft
{
    private readonly ScenarioSettings settings;
    private readonly ReadLog log;
    private readonly Records patches;
    private readonly Records? land;
    private readonly Parcel[]? parcels;
    private readonly Locations? places;
    private readonly Locations? outlines;
    private readonly int[]?[]? membership;
    private readonly bool[]? occupied;
    private readonly double[]? areas;
    private readonly double[]? weights;
    private readonly double[]? extinctions;
    private readonly bool[] droppedPatches;
    private readonly bool[] droppedParcels;

    private LandscapeDraft(ScenarioSettings settings, SourceFiles files, TableOpener opener, Records patches, ReadLog log)
    {
        (this.settings, this.patches, this.log) = (settings, patches, log);
        var incomplete = new IncompleteRows(settings.SkipIncomplete, log);
        droppedPatches = new bool[patches.Count];
        places = log.Attempt(() => Locations.Read(patches, files, log) ?? (settings.Model.Distances is null ? null : throw LacksCoordinates()));
        areas = log.Attempt(ReadAreas);
        weights = log.Attempt(ReadWeights);
        extinctions = log.Attempt(ReadExtinctions);
        occupied = log.Attempt(() => Occupancy.Read(settings, patches, opener, incomplete, log));
        incomplete.Find(patches, droppedPatches, "no coordinates", i => places is not null && places.Shapes[i] is null);
        incomplete.Find(patches, droppedPatches, "no area, or an area of 0", i => NeedsAreas && areas?[i] is double.NaN or 0);
        incomplete.Find(patches, droppedPatches, "no chance of extinction", i => extinctions?[i] is double.NaN);

        land = settings.HasParcels ? ReadTable(opener, settings.Parcels, Columns.OfParcels, log) : patches;
        droppedParcels = land == patches ? droppedPatches : new bool[land?.Count ?? 0];
        if (land is not null)
        {
            parcels = log.Attempt(() => ParcelTable.Read(land, land == patches ? OwnParcelIds() : land.Ids, settings.LockedIn, log));
            outlines = land == patches ? places : log.Attempt(() => Locations.Read(land, files, log));
            incomplete.Find(land, droppedParcels, "no cost", i => parcels?[i].Cost is double.NaN);
            membership = log.Attempt(() => FindParcels(land));
            incomplete.Find(patches, droppedPatches, $"no parcel in {land.File}", i => membership?[i] is [], "Give each a parcel");
            if (settings.SkipIncomplete)
            {
                incomplete.Find(patches, droppedPatches, "a parcel that was skipped", i => membership?[i]?.All(parcel => droppedParcels[parcel]) == true);
            }
        }

        Ids = new PatchIds(patches, droppedPatches);
    }

    public PatchIds Ids { get; }

    /// <summary>For each patch of the landscape, under the links model.</summary>
    public double[] Extinctions => [.. Kept(droppedPatches).Select(row => extinctions![row])];

    public string ParcelsFile => land!.File;

    public int[] ParcelRows => [.. Kept(droppedParcels).Select(row => land!.Rows[row])];

    private bool NeedsAreas => settings.Model.Distances is IncidenceModel;

    /// <summary>Null if the patches could not be read at all.</summary>
    public static LandscapeDraft? Read(ScenarioSettings settings, SourceFiles files, TableOpener opener, ReadLog log)
    {
        var patches = ReadTable(opener, settings.Patches, settings.HasParcels ? Columns.OfPatches : Columns.OfPatchesThatAreParcels, log);
        if (patches is not null)
        {
            return new LandscapeDraft(settings, files, opener, patches, log);
        }

        if (ReadTable(opener, settings.Parcels, Columns.OfParcels, log) is { } land)
        {
            log.Attempt(() => ParcelTable.Read(land, land.Ids, settings.LockedIn, log));
        }

        return null;
    }

    public (Landscape Landscape, Geography? Geography) Build()
    {
        var (patchRows, parcelRows) = (Kept(droppedPatches), Kept(droppedParcels));
        if (patchRows.Count == 0)
        {
            throw new InputException(patches.File, null, "Every row is incomplete, so no patch is left.", "Check that the right columns are read.");
        }

        if (patches.Ids.Where((_, row) => droppedPatches[row] && occupied![row]).ToList() is [_, ..] lost)
        {
            log.Notes.Add($"{patches.File}: the skipped rows include {Phrases.Count(lost.Count, "occupied patch")} ({Phrases.Some(lost)}).");
        }

        var parcelIndex = parcelRows.Index().ToDictionary(kept => kept.Item, kept => kept.Index);
        var landscape = new Landscape(
            patchRows.ConvertAll(row => new Patch(
                patches.Ids[row], places?.PositionOf(row) ?? default, double.IsFinite(areas![row]) ? areas[row] : 0, weights![row], occupied![row],
                [.. membership![row]!.Where(parcelIndex.ContainsKey).Select(parcel => parcelIndex[parcel])])),
            parcelRows.ConvertAll(row => parcels![row]));
        if (places is null)
        {
            return (landscape, null);
        }

        var drawable = outlines is not null && (outlines.Crs is null) == (places.Crs is null);
        if (outlines is not null && !drawable)
        {
            log.Notes.Add("Only one of the patches and parcels tables has a coordinate system, so the parcels' outlines are not drawn.");
        }

        return (landscape, new Geography(
            places.Crs is not null,
            patchRows.ConvertAll(row => places.Shapes[row]!),
            parcelRows.ConvertAll(row => drawable && outlines!.Shapes[row] is IPolygonal ? outlines.Shapes[row] : null)));
    }

    private static List<int> Kept(bool[] dropped) => [.. Enumerable.Range(0, dropped.Length).Where(row => !dropped[row])];

    private static Records? ReadTable(TableOpener opener, TableSpec? spec, Column[] columns, ReadLog log) => spec is null ? null : log.Attempt(() =>
    {
        var records = Records.Read(opener, spec, columns, log);
        records.CheckIds();
        return records.Count > 0 ? records : throw new InputException(records.File, null, "The table has headings but no rows.", $"Fill in the {spec.Key}.");
    });

    private InputException LacksCoordinates()
    {
        Column[] pair = (patches[Columns.Longitude] ?? patches[Columns.Latitude]) is null ? [Columns.X, Columns.Y] : [Columns.Longitude, Columns.Latitude];
        return new InputException([.. pair.Where(column => patches[column] is null).Select(column => patches.Table.Lacks(column))]);
    }

    private List<string> OwnParcelIds()
    {
        var ids = patches[Columns.OwnParcel]?.Cells.Select(cell => cell.Text).ToList() ?? patches.Ids;
        return ids == patches.Ids || (ids.Distinct().Count() == ids.Count && !ids.Exists(id => id.Length == 0 || id.Contains('|', StringComparison.Ordinal)))
            ? ids
            : throw new InputException(
                patches.File, null, "Patches share parcels, and the scenario has no table of parcels.",
                "Add \"parcels\": the path of a table with each parcel's id and cost.");
    }

    private int[]?[]? FindParcels(Records table)
    {
        if (table == patches)
        {
            return [.. Enumerable.Range(0, patches.Count).Select(row => new[] { row })];
        }

        // These would be passed over in silence, and the plan could then buy land that is locked out.
        if (patches.Table.Free(["status", "lockedin", "lockedout"]) is [var cell, ..] && (table[Columns.Status] ?? table[Columns.LockedIn] ?? table[Columns.LockedOut]) is null)
        {
            log.Notes.Add($"{patches.File}: the column {Phrases.Safe(patches.Table.Headings[cell].Text)} is not used, because statuses and locks come from {table.File}.");
        }

        if (patches[Columns.Parcel] is { } names)
        {
            return Membership.ByName(names, table, log);
        }

        if (!table.Shapes.Exists(shape => shape is IPolygonal) || !(patches.Table.HasShapes || (patches[Columns.X] ?? patches[Columns.Longitude]) is not null))
        {
            return Membership.ById(patches, table, log);
        }

        return places is null || outlines is null ? null : Membership.ByLocation(patches, places, table, outlines, log);
    }

    /// <summary>Square metres; NaN where there is none.</summary>
    private double[]? ReadAreas()
    {
        var (spec, field) = (patches.Table.Spec, patches[Columns.Area]);

        // A layer's own area column is often stale, or in the units of some earlier projection.
        if (patches.Shapes.Exists(shape => shape is IPolygonal) && spec.Columns.GetValueOrDefault("area") is null && spec.AreaUnits is null)
        {
            log.Understood.Add("  areas: measured from the polygons");
            return places is null ? null : [.. places.Shapes.Select((shape, row) => shape is IPolygonal ? places.AreaOf(row) : shape is { IsEmpty: true } ? 1 : double.NaN)];
        }

        var units = spec.AreaUnits ?? field?.Heading.Unit ?? (field?.Heading.Stem.Replace("area", "", StringComparison.Ordinal) is { } rest && Units.SquareMetres(rest) is not null ? rest : "m2");
        if (field is null || Units.SquareMetres(units) is not { } scale)
        {
            return !NeedsAreas ? new double[patches.Count] : throw new InputException([field is null
                ? patches.Table.Lacks(Columns.Area, "The incidence model needs it.")
                : new InputProblem(field.File, $"column {Phrases.Safe(field.Heading.Text)}", "The heading names no known unit.", $"State one of {Units.Areas}: {spec.With("\"areaUnits\": \"ha\"")}.")]);
        }

        // Areas that the model does not use only size the dots on a map, so their faults stop nothing.
        var heard = NeedsAreas ? log : new ReadLog();
        log.Understood.Add($"  areas: in {units}");
        return heard.Attempt(() => Array.ConvertAll(field.Numbers(heard), area => area * scale)) ?? new double[patches.Count];
    }

    private double[] ReadWeights()
    {
        var given = patches[Columns.Weight]?.Numbers(log);
        if (given?.Count(double.IsNaN) is > 0 and var blanks)
        {
            log.Notes.Add($"{patches.File}: the default weight, 1, stands in {Phrases.Count(blanks, "row")}.");
        }

        return [.. Enumerable.Range(0, patches.Count).Select(row => given is null || double.IsNaN(given[row]) ? 1 : given[row])];
    }

    private double[]? ReadExtinctions()
    {
        var given = settings.Model.Links is null ? null : patches[Columns.Extinction]?.Numbers(log);
        if (settings.Model.Links is not { } links)
        {
            if (patches[Columns.Extinction] is not null && settings.Model.Distances is not null)
            {
                log.Notes.Add($"{patches.File}: the extinction column is not used; only the links model reads it.");
            }

            return null;
        }

        return given is null && links.Extinction is null
            ? throw new InputException(settings.File, "key model.extinction", "The model has no usable chance of extinction.", $"Give one from 0 to 1, or a column extinction in {patches.File}.")
            : [.. Enumerable.Range(0, patches.Count).Select(row => given is null || double.IsNaN(given[row]) ? links.Extinction ?? double.NaN : given[row])];
    }
}
