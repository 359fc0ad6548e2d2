using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Occupancy;
using Foothold.Formats.Scenarios.Reading.Parcels;
using Foothold.Formats.Scenarios.Reading.Patches;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Reading.Surveys;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>
/// The steps from tables to a draft of the landscape: read the records, locate them, measure the patches, join them to
/// their parcels, and check that no row is incomplete. A step that fails is logged, and leaves null for those after it.
/// </summary>
internal sealed class LandscapeReader(ScenarioSettings settings, SourceFiles files, TableOpener opener, ReadLog log)
{
    private readonly RecordReader reader = new(opener, log);
    private readonly IncompleteRows incomplete = new(settings.SkipIncomplete, log);

    private Column[] PatchColumns => settings.HasParcels ? Columns.OfPatches : Columns.OfPatchesThatAreParcels;

    /// <summary>Null if the patches could not be read at all.</summary>
    public LandscapeDraft? Read()
    {
        if (ReadTable(settings.Patches, PatchColumns) is not { } records)
        {
            // The parcels are read all the same, to report their problems in the same go.
            if (ReadTable(settings.Parcels, Columns.OfParcels) is { } land)
            {
                log.Attempt(() => ParcelColumns.Read(land, land.Ids, settings, log));
            }

            return null;
        }

        var patches = ReadPatches(records);
        var parcels = ReadParcels(patches);
        return new LandscapeDraft(patches, parcels, parcels is null ? null : Join(patches, parcels));
    }

    // A column named area may hold the names of districts.
    private static bool HasAreas(Records patches) =>
        patches[Columns.Area]?.Cells.Count(cell => NumberText.Of(cell.Text, cell.IsNumber).IsNumber) * 2
        > patches.Count;

    private Records? ReadTable(TableSpec? spec, Column[] columns) =>
        spec is null
            ? null
            : log.Attempt(() =>
            {
                var records = reader.Read(spec, columns);
                records = spec == settings.Parcels ? ParcelPieces.Join(records, log) : records;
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
        var models = settings.Species.Select(one => one.Model).ToList();
        var places = log.Attempt(() => Locate(records, PatchColumns, models.Exists(model => model.NeedsPlaces)));
        var needsAreas =
            records.Table.Spec.IsWeighedByArea == true
            || models.Exists(model => model.NeedsAreas || (model.Candidates.Count > 1 && HasAreas(records)));
        var areas = log.Attempt(new PatchAreas(records, places, needsAreas, log).Read);
        var measures = new PatchMeasures(records, settings, log);
        var patches = new PatchRows(records, places, new bool[records.Count])
        {
            Areas = areas,
            Weights = log.Attempt(() => measures.Weights(areas)),
            Habitats = log.Attempt(measures.Habitats),
            Extinctions = log.Attempt(measures.Extinctions),
            ReleaseCosts = log.Attempt(() => records[Columns.ReleaseCost]?.Numbers(log)),
        };
        patches = patches with { Species = [.. settings.Species.Select(one => ReadSpecies(one, patches))] };
        if (settings.Species.All(one => one.HasOccupancy) && records[Columns.Occupied] is { } unused)
        {
            log.Notes.Add(
                $"{records.File}: the column {Phrases.Safe(unused.Heading.Text)} is not used, "
                    + "because the scenario has the key \"occupied\"."
            );
        }

        incomplete.Find(records, patches.Dropped, "no coordinates", i =>
            places is not null && places.Shapes[i] is null
        );
        incomplete.Find(records, patches.Dropped, Columns.Area, "no area, or an area of 0", i =>
            needsAreas && patches.Areas?[i] is double.NaN or 0
        );
        incomplete.Find(records, patches.Dropped, Columns.Extinction, "no chance of extinction", i =>
            patches.Extinctions?[i] is double.NaN && models.Exists(model => model.Links is { Extinction: null })
        );
        return patches;
    }

    private SpeciesRows ReadSpecies(SpeciesSettings species, PatchRows patches)
    {
        var (records, places, _) = patches;
        var surveys = species.Surveys is { } table
            ? log.Attempt(new SurveyReader(opener, table, records, incomplete, log).Read)
            : null;
        var occupied = log.Attempt(() =>
            species.OccupancyRaster is { } raster
                ? Array.ConvertAll(RasterColumns.SharesOf("occupied", raster, records, places, files, log), count =>
                    count > 0
                )
                : OccupancyReader.Read(
                    species,
                    settings.File,
                    records,
                    surveys,
                    spec => ReadSurvey(spec, records, places, patches.Areas),
                    log
                )
        );
        var habitats = new HabitatReader(records, patches.Habitats ?? new double[records.Count], log);
        var habitat = log.Attempt(() =>
            species.Habitat switch
            {
                { Table: { } spec } => habitats.FromTable(opener, spec, incomplete),
                { Rasters: [_, ..] rasters } => habitats.FromRasters(rasters, places, files),
                _ => null,
            }
        );
        return new SpeciesRows(occupied, surveys, habitat);
    }

    /// <summary>Also adds the columns that rasters give, which need the places.</summary>
    private RowPlaces? Locate(Records records, Column[] columns, bool isNeeded)
    {
        var readsRasters = records.Table.Spec is { IsOfCells: false, Rasters.Count: > 0 };
        var places = PlaceReader.Read(records, files, log)
            ?? (isNeeded || readsRasters ? throw PlaceReader.Lacking(records) : null);
        if (readsRasters && places is not null)
        {
            RasterColumns.Add(records, places, columns, files, log);
        }

        return places;
    }

    private bool?[] ReadSurvey(TableSpec spec, Records patches, RowPlaces? places, double[]? areas)
    {
        var survey = reader.Read(spec, Columns.OfOccupancy);
        var table = new PooledObservations(survey, patches, log);
        return SightingMatcher.Match(survey, patches, places, areas, files, log) is { } matches
            ? table.ByPlace(matches)
            : table.ById(incomplete);
    }

    private ParcelRows? ReadParcels(PatchRows patches)
    {
        ParcelRows parcels;
        if (!settings.HasParcels)
        {
            var own = log.Attempt(() =>
                ParcelColumns.Read(patches.Records, ParcelMatcher.OwnParcelIds(patches.Records), settings, log)
            );
            parcels = new ParcelRows(patches.Records, own, patches.Places, patches.Dropped);
        }
        else if (ReadTable(settings.Parcels, Columns.OfParcels) is { } land)
        {
            var outlines = log.Attempt(() => Locate(land, Columns.OfParcels, isNeeded: false));
            var listed = log.Attempt(() => ParcelColumns.Read(land, land.Ids, settings, log));
            parcels = new ParcelRows(land, listed, outlines, new bool[land.Count]);
        }
        else
        {
            return null;
        }

        incomplete.Find(parcels.Records, parcels.Dropped, Columns.Cost, "no cost", i =>
            parcels.Parcels?[i].Cost is double.NaN
        );
        return parcels;
    }

    private int[]?[]? Join(PatchRows patches, ParcelRows parcels)
    {
        var membership = log.Attempt(() => ParcelMatcher.Find(patches, parcels, settings.SplitPatches, log));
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
