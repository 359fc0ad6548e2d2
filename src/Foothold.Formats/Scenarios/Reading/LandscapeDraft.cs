using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// What was read of the patches and parcels. All but <see cref="Ids"/> needs a log that holds no problem.
/// </summary>
/// <param name="membership">By row of the patches: the rows of its parcels.</param>
internal sealed class LandscapeDraft(PatchRows patches, ParcelRows? parcels, int[]?[]? membership)
{
    public PatchIds Ids { get; } = new(patches.Records, patches.Dropped);

    /// <summary>For each patch of the landscape, under the links model.</summary>
    public double[] Extinctions => [.. Kept(patches.Dropped).Select(row => patches.Extinctions![row])];

    public SurveyHistory? Surveys => patches.Surveys?.Of(Kept(patches.Dropped));

    public PatchRows Patches => patches;

    public string ParcelsFile => parcels!.Records.File;

    public int[] ParcelRowNumbers => [.. Kept(parcels!.Dropped).Select(row => parcels.Records.Rows[row])];

    public Landscape BuildLandscape(ReadLog log)
    {
        var records = patches.Records;
        var patchRows = Kept(patches.Dropped);
        if (patchRows.Count == 0)
        {
            throw new InputException(
                records.File,
                null,
                "Every row is incomplete, so no patch is left.",
                "Check that the right columns are read."
            );
        }

        if (records.Ids.Where((_, row) => patches.Dropped[row] && patches.Occupied![row]).ToList() is [_, ..] lost)
        {
            log.Notes.Add(
                $"{records.File}: the skipped rows include {Phrases.Count(lost.Count, "occupied patch")} ({Phrases.Some(lost)})."
            );
        }

        if (
            patchRows
                .Where(row => patches.Occupied![row] && patches.Habitats![row] == 0)
                .Select(row => records.Ids[row])
                .ToList()
            is [_, ..] barren
        )
        {
            log.Warn(
                $"{records.File}: with no habitat, {Phrases.Count(barren.Count, "occupied patch")} cannot hold the species ({Phrases.Some(barren)})."
            );
        }

        var parcelRows = Kept(parcels!.Dropped);
        var parcelIndex = parcelRows.Index().ToDictionary(kept => kept.Item, kept => kept.Index);
        return new Landscape(patchRows.ConvertAll(PatchOf), parcelRows.ConvertAll(row => parcels.Parcels![row]));

        Patch PatchOf(int row)
        {
            var area = double.IsFinite(patches.Areas![row]) ? patches.Areas[row] : 0;
            int[] owners = [.. membership![row]!.Where(parcelIndex.ContainsKey).Select(parcel => parcelIndex[parcel])];
            return new Patch(
                records.Ids[row],
                patches.Places?.PositionOf(row) ?? default,
                area,
                patches.Weights![row],
                patches.Occupied![row] && patches.Habitats![row] > 0,
                owners
            )
            {
                Habitat = patches.Habitats![row],
            };
        }
    }

    /// <summary>Null where the patches have no coordinates.</summary>
    public Geography? BuildGeography(ReadLog log)
    {
        if (patches.Places is not { } places)
        {
            return null;
        }

        var outlines = parcels!.Outlines;
        if (outlines is not null && (outlines.Crs is null) != (places.Crs is null))
        {
            log.Notes.Add(
                "Only one of the patches and parcels tables has a coordinate system, so the parcels' outlines are not drawn."
            );
            outlines = null;
        }

        var (patchRows, parcelRows) = (Kept(patches.Dropped), Kept(parcels.Dropped));
        List<Geometry?> Polygons(Geometry?[]? shapes) =>
            parcelRows.ConvertAll(row => shapes?[row] is IPolygonal ? shapes[row] : null);

        return new Geography(
            places.Crs is not null,
            patchRows.ConvertAll(row => places.Shapes[row]!),
            Polygons(outlines?.Shapes)
        )
        {
            Native = new(places.Crs, patchRows.ConvertAll(row => places.Native[row]!), Polygons(outlines?.Native))
            {
                Unit = places.Unit,
                ParcelsCrs = outlines?.Crs,
                Grid = GridIn(places.Crs),
            },
        };
    }

    // The scenario may give rasters another system than their own.
    private Grid? GridIn(Crs? crs) =>
        patches.Records is { Grid: { } grid, Table.Spec.Crs: not null } && crs is not null
            ? grid with
            {
                Crs = WktWriter.Write(crs),
                Keys = null,
            }
            : patches.Records.Grid;

    private static List<int> Kept(bool[] dropped) =>
        [.. Enumerable.Range(0, dropped.Length).Where(row => !dropped[row])];
}
