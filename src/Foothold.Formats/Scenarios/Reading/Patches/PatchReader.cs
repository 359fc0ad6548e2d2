using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Occupancy;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Reading.Surveys;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Patches;

/// <summary>Reads the patches: their places and measures, and each species' surveys, occupancy and habitat.</summary>
internal sealed class PatchReader(ScenarioSettings settings, SourceFiles files, TableOpener opener, ReadLog log)
{
    private readonly IncompleteRows incomplete = new(settings.SkipIncomplete, log);
    private readonly List<ModelSettings> models = [.. settings.Species.Select(one => one.Model)];
    private readonly Column[] columns = settings.HasParcels ? Columns.OfPatches : Columns.OfPatchesThatAreParcels;

    /// <summary>Refused only if the table cannot be read at all.</summary>
    public StepResult<PatchRows> Read() =>
        settings.Patches is { } spec && log.Attempt(() => ReadTable(spec)).TryGet(out var records)
            ? new(ReadRows(records))
            : StepResult<PatchRows>.Refused;

    // A column named area may hold the names of districts.
    private static bool HasAreas(Records patches) =>
        patches[Columns.Area]?.Cells.Count(cell => NumberText.Of(cell.Text, cell.IsNumber).IsNumber) * 2
        > patches.Count;

    private Records ReadTable(TableSpec spec)
    {
        var records = new RecordReader(opener, log).Read(spec, columns);
        IdChecks.RequireDistinctRows(records, log);
        return records;
    }

    private PatchRows ReadRows(Records table)
    {
        var needsPlaces = models.Exists(model => model.NeedsPlaces);
        var (records, places) = PlaceReader.ReadWithRasters(table, columns, needsPlaces, files, log);
        var needsAreas =
            records.Table.Spec.IsWeighedByArea == true
            || models.Exists(model => model.NeedsAreas || (model.Candidates.Count > 1 && HasAreas(records)));
        var areas = log.Attempt(() => new PatchAreas(records, places, needsAreas, log).Read());
        var measures = new PatchMeasures(records, settings, log);
        var patches = new PatchRows(records, places)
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

        return patches with
        {
            Dropped = DropIncomplete(patches, needsAreas),
        };
    }

    private SpeciesRows ReadSpecies(SpeciesSettings species, PatchRows patches)
    {
        var (records, places) = (patches.Records, patches.Places);
        var surveys = species switch
        {
            { Surveys: { } spec } => log.Attempt(new SurveyReader(opener, spec, records, incomplete, log).Read),
            { HasSurveys: true } => StepResult<SurveyHistory>.Refused,
            _ => StepResult<SurveyHistory>.Absent,
        };
        var occupancy = new OccupancyReader(settings, records, places, patches.Areas, files, opener, log);
        var occupied = log.Attempt(() => occupancy.Read(species, surveys));
        var habitats = new HabitatReader(records, patches.Habitats.Or(new double[records.Count]), log);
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

    // What was refused as a whole is not reported again for each row.
    private DroppedRows DropIncomplete(PatchRows patches, bool needsAreas)
    {
        var records = patches.Records;
        var dropped = DroppedRows.None;
        if (patches.Places.TryGet(out var places))
        {
            dropped = incomplete.Drop(records, dropped, "no coordinates", row => places.Shapes[row] is null);
        }

        if (needsAreas && patches.Areas.TryGet(out var areas))
        {
            dropped = incomplete.Drop(records, dropped, Columns.Area, "no area, or an area of 0", row =>
                areas[row] is double.NaN or 0
            );
        }

        var needsExtinctions = models.Exists(model => model.Links is { Extinction: null });
        if (needsExtinctions && patches.Extinctions.TryGet(out var chances))
        {
            dropped = incomplete.Drop(records, dropped, Columns.Extinction, "no chance of extinction", row =>
                double.IsNaN(chances[row])
            );
        }

        return dropped;
    }
}
