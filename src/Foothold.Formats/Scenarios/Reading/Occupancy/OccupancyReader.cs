using Foothold.Core.Fitting;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Occupancy;

/// <summary>Reads which patches are occupied in year 0: from their own table, from a survey, or from a list.</summary>
internal static class OccupancyReader
{
    public static bool[] Read(
        SpeciesSettings settings,
        string scenarioFile,
        Records patches,
        SurveyHistory? surveys,
        Func<TableSpec, bool?[]> readSurvey,
        ReadLog log
    )
    {
        var file = patches.File;
        var known = new bool?[patches.Count];
        if (settings.OccupiedIds is { } ids)
        {
            var index = new IdIndex(patches.Ids);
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
                        scenarioFile,
                        "key occupied",
                        $"There is no patch {Phrases.Quote(id)} in {patches.File}.",
                        "List only the ids of patches."
                    );
                }
            }
        }
        else if (settings.Occupancy is { } spec)
        {
            file = spec.Path;
            known = readSurvey(spec);
        }
        else if (!settings.HasOccupancy && settings.HasSurveys && patches[Columns.Occupied] is null)
        {
            file = $"{settings.Surveys?.Path}, {surveys?.FirstYear + surveys?.Years - 1}";
            known = [.. known.Select((_, patch) => surveys?.WasSeen(surveys.Years - 1, patch))];
            log.Understood.Add("  occupancy: as in the latest year");
        }
        else if (!settings.HasOccupancy)
        {
            known = patches[Columns.Occupied]?.Flags(log)
                ?? throw new InputException([
                    patches.Table.Lacks(
                        Columns.Occupied,
                        "The scenario key \"occupied\" can instead list the ids or name a table of them."
                    ),
                ]);
        }

        if (patches.Ids.Where((_, i) => known[i] is null).ToList() is [_, ..] unknown)
        {
            log.Notes.Add(
                $"{file}: occupancy is not given for {Phrases.Count(unknown.Count, "patch")} "
                    + $"({Phrases.Some(unknown)}), taken to be empty."
            );
        }

        return Array.ConvertAll(known, occupied => occupied == true);
    }
}
