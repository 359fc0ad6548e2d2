using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Occupancy;

/// <summary>
/// Reads which patches are occupied in year 0, from the source that the scenario gives: a raster, a list of ids, a
/// table of observations, the latest surveys, or a column of the patches' own table.
/// </summary>
/// <param name="areas">Of the patches, in square metres.</param>
internal sealed class OccupancyReader(
    ScenarioSettings scenario,
    Records patches,
    StepResult<RowPlaces> places,
    StepResult<double[]> areas,
    SourceFiles files,
    TableOpener opener,
    ReadLog log
)
{
    /// <summary>By row of the patches.</summary>
    public bool[] Read(SpeciesSettings species, StepResult<SurveyHistory> surveys)
    {
        if (species.OccupancyRaster is { } raster)
        {
            var counts = RasterColumns.SharesOf("occupied", raster, patches, places, files, log);
            return Array.ConvertAll(counts, count => count > 0);
        }

        var (source, known) = species switch
        {
            { OccupiedIds: { } ids } => (patches.File, FromIds(ids)),
            { Occupancy: { } spec } => (spec.Path, FromObservations(spec)),

            // The key "occupied" is there, and was refused.
            { HasOccupancy: true } => (patches.File, new bool?[patches.Count]),
            { HasSurveys: true } when patches[Columns.Occupied] is null => FromLatestYear(species.Surveys, surveys),
            _ => (patches.File, FromColumn()),
        };
        if (patches.Ids.Where((_, i) => known[i] is null).ToList() is [_, ..] unknown)
        {
            log.Notes.Add(
                $"{source}: occupancy is not given for {Phrases.Count(unknown.Count, "patch")} "
                    + $"({Phrases.Some(unknown)}), taken to be empty."
            );
        }

        return Array.ConvertAll(known, occupied => occupied == true);
    }

    private bool?[] FromIds(IReadOnlyList<string> ids)
    {
        var index = new IdIndex(patches.Ids);
        var known = new bool?[patches.Count];
        Array.Fill(known, false);
        foreach (var id in ids)
        {
            if (index.Find(id) is not IdIndex.Unknown and var patch)
            {
                known[patch] = true;
            }
            else
            {
                log.Refuse(
                    scenario.File,
                    "key occupied",
                    $"There is no patch {Phrases.Quote(id)} in {patches.File}.",
                    "List only the ids of patches."
                );
            }
        }

        return known;
    }

    private bool?[] FromObservations(TableSpec spec)
    {
        var observed = new RecordReader(opener, log).Read(spec, Columns.OfOccupancy);
        var pooled = new PooledObservations(observed, patches, log);
        var matches = places.TryGet(out var located)
            ? SightingMatcher.Match(observed, patches, located, areas, files, log)
            : null;
        return matches is null
            ? pooled.ById(new IncompleteRows(scenario.SkipIncomplete, log))
            : pooled.ByPlace(matches);
    }

    private (string Source, bool?[] Known) FromLatestYear(TableSpec? spec, StepResult<SurveyHistory> surveys)
    {
        log.Understood.Add("  occupancy: as in the latest year");
        if (surveys.IsRefused)
        {
            return ($"{spec?.Path}, ", new bool?[patches.Count]);
        }

        var history = surveys.Value;
        var latest = history.Years - 1;
        bool?[] known = [.. Enumerable.Range(0, patches.Count).Select(patch => history.WasSeen(latest, patch))];
        return ($"{spec?.Path}, {history.FirstYear + latest}", known);
    }

    private bool?[] FromColumn() =>
        patches[Columns.Occupied]?.Flags(log)
        ?? throw new InputException([
            patches.Table.Lacks(
                Columns.Occupied,
                "The scenario key \"occupied\" can instead list the ids or name a table of them."
            ),
        ]);
}
