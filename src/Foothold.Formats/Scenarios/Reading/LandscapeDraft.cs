using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Reading.Parcels;
using Foothold.Formats.Scenarios.Reading.Patches;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// What was read of the patches and parcels. All but <see cref="Ids"/> needs a log that holds no problem.
/// </summary>
internal sealed class LandscapeDraft(
    PatchRows patches,
    StepResult<ParcelRows> parcels,
    StepResult<Membership> membership
)
{
    public PatchIds Ids { get; } = new(patches.Records, patches.Dropped);

    /// <summary>For each patch of the landscape, under the links model.</summary>
    public double[] Extinctions => [.. KeptPatches().Select(row => patches.Extinctions.Value[row])];

    public SurveyHistory? SurveysOf(int species) => patches.Species[species].Surveys.ValueIfAny?.Of(KeptPatches());

    public PatchRows Patches => patches;

    public string ParcelsFile => parcels.Value.Records.File;

    public int[] ParcelRowNumbers => [.. KeptParcels().Select(row => parcels.Value.Records.Rows[row])];

    /// <summary>A patch is occupied if any species lives there.</summary>
    public Landscape BuildLandscape(ReadLog log)
    {
        var records = patches.Records;
        var species = patches
            .Species.Select(one => (Occupied: one.Occupied.Value, Habitat: HabitatToday(one)))
            .ToList();
        var patchRows = KeptPatches();
        if (patchRows.Count == 0)
        {
            throw new InputException(
                records.File,
                null,
                "Every row is incomplete, so no patch is left.",
                "Check that the right columns are read."
            );
        }

        if (
            records
                .Ids.Where((_, row) => patches.Dropped.Contains(row) && species.Exists(one => one.Occupied[row]))
                .ToList()
            is [_, ..] lost
        )
        {
            log.Notes.Add(
                $"{records.File}: the skipped rows include "
                    + $"{Phrases.Count(lost.Count, "occupied patch")} ({Phrases.Some(lost)})."
            );
        }

        if (
            patchRows
                .Where(row => species.Exists(one => one.Occupied[row] && one.Habitat[row] == 0))
                .Select(row => records.Ids[row])
                .ToList()
            is [_, ..] barren
        )
        {
            log.Warn(
                $"{records.File}: with no habitat, {Phrases.Count(barren.Count, "occupied patch")} "
                    + $"cannot hold the species ({Phrases.Some(barren)})."
            );
        }

        var parcelRows = KeptParcels();
        var parcelIndex = parcelRows.Index().ToDictionary(kept => kept.Item, kept => kept.Index);
        return new Landscape(
            patchRows.ConvertAll(PatchOf),
            parcelRows.ConvertAll(row => parcels.Value.Parcels.Value[row])
        );

        Patch PatchOf(int row)
        {
            var area = double.IsFinite(patches.Areas.Value[row]) ? patches.Areas.Value[row] : 0;
            var holders = membership.Value.ByPatch[row].Value;
            int[] owners = [.. holders.Where(parcelIndex.ContainsKey).Select(parcel => parcelIndex[parcel])];
            return new Patch(
                records.Ids[row],
                patches.Places.ValueIfAny?.PositionOf(row) ?? default,
                area,
                patches.Weights.Value[row],
                species.Exists(one => one.Occupied[row] && one.Habitat[row] > 0),
                owners
            )
            {
                Habitat = patches.Habitats.Value[row],

                // A release needs a species that could live there and does not yet.
                ReleaseCost =
                    patches.ReleaseCosts.ValueIfAny?[row] is >= 0 and var cost
                    && species.Exists(one => !one.Occupied[row] && one.Habitat[row] > 0)
                        ? cost
                        : null,
            };
        }
    }

    /// <summary>
    /// The landscape with one species' occupancy and today's habitat, and its habitat's course if that changes.
    /// </summary>
    /// <param name="wholes">
    /// By patch of <paramref name="common"/>: its index before any was split. A piece takes after its whole patch.
    /// </param>
    public (Landscape Landscape, HabitatCourse? Course) BuildSpecies(int species, Landscape common, int[] wholes)
    {
        var own = patches.Species[species];
        if (patches.Species is [{ Habitat.ValueIfAny: null }])
        {
            return (common, null);
        }

        var rowOfWhole = KeptPatches();
        var rows = Array.ConvertAll(wholes, whole => rowOfWhole[whole]);
        var today = HabitatToday(own);
        var landscape = common with
        {
            Patches =
            [
                .. common.Patches.Zip(rows, (patch, row) =>
                    patch with
                    {
                        Habitat = today[row],
                        Occupied = own.Occupied.Value[row] && today[row] > 0,
                    }
                ),
            ],
        };
        if (own.Habitat.ValueIfAny is not { } course || course is { Outlooks.Length: 1, Years.Length: 1 })
        {
            return (landscape, null);
        }

        var kept = course
            .Shares.SelectMany(periods => periods)
            .Distinct()
            .ToDictionary(shares => shares, shares => rows.Select(row => shares[row]).ToArray());
        return (
            landscape,
            course with
            {
                Shares = Array.ConvertAll(course.Shares, periods => Array.ConvertAll(periods, shares => kept[shares])),
            }
        );
    }

    /// <summary>Null where the patches have no coordinates.</summary>
    public Geography? BuildGeography(ReadLog log)
    {
        if (patches.Places.ValueIfAny is not { } places)
        {
            return null;
        }

        var outlines = parcels.Value.Outlines.ValueIfAny;
        if (outlines is not null && (outlines.Crs is null) != (places.Crs is null))
        {
            log.Notes.Add(
                "Only one of the patches and parcels tables has a coordinate system, "
                    + "so the parcels' outlines are not drawn."
            );
            outlines = null;
        }

        var (patchRows, parcelRows) = (KeptPatches(), KeptParcels());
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
                System = places.System,
                ParcelsSystem = outlines?.System,
                Grid = GridIn(places.Crs),
            },
        };
    }

    private List<int> KeptPatches() => patches.Dropped.KeptOf(patches.Records);

    private List<int> KeptParcels() => parcels.Value.Dropped.KeptOf(parcels.Value.Records);

    private double[] HabitatToday(SpeciesRows species) =>
        species.Habitat.ValueIfAny?.Highest(lastYear: 0) ?? patches.Habitats.Value;

    // The scenario may give rasters another system than their own.
    private Grid? GridIn(Crs? crs) =>
        patches.Records is { Grid: { } grid, Table.Spec.Crs: not null } && crs is not null
            ? grid with
            {
                Crs = crs.Wkt ?? WktWriter.Write(crs),
                Keys = null,
            }
            : patches.Records.Grid;
}
