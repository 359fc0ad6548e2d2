using Foothold.Core.Decisions;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Reading.Pairs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Reading.Surveys;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>Reads the tables and rasters that a model names, and puts the model together.</summary>
internal sealed class ModelReader(
    ScenarioSettings scenario,
    int species,
    LandscapeDraft draft,
    SourceFiles files,
    ReadLog log
)
{
    private readonly ModelSettings settings = scenario.Species[species].Model;
    private StepResult<PairTable> pairs = StepResult<PairTable>.Absent;
    private StepResult<Raster> resistance = StepResult<Raster>.Absent;

    /// <summary>Logs what is wrong with the files, whether or not the landscape is sound.</summary>
    public void Read(TableOpener opener)
    {
        PairTable Read(PairTableSettings table, Column values) =>
            new PairReader(table, values, draft.Ids, new IncompleteRows(scenario.SkipIncomplete, log), log).Read(
                opener
            );

        if (settings.Links is { } links)
        {
            var values = links.RateScale is null ? Columns.Probability : Columns.Rate;
            pairs = log.Attempt(() => LinkRules.Complete(Read(links.Pairs, values), links, log));
        }
        else if (settings.DistanceTable is { } table)
        {
            pairs = log.Attempt(() => Read(table, Columns.Distance));
        }
        else if (settings.Resistance is { } raster)
        {
            resistance = log.Attempt(() => RasterSource.Load(files, raster));
        }
    }

    /// <summary>Needs a log that holds no problem.</summary>
    /// <returns>
    /// No model if the scenario has only cascades, and no request unless it has surveys of a model of distance.
    /// </returns>
    public (SpreadModel? Model, FitRequest? Request) Build(
        Landscape landscape,
        HabitatCourse? course,
        Geography? geography
    )
    {
        if (settings.Candidates is not [var candidate, ..])
        {
            return (
                settings.Links is { } links
                    ? LinkRules.Model(pairs.Value, links, landscape, draft.Extinctions, course is not null)
                    : null,
                null
            );
        }

        var type = candidate.Type;
        var spread = candidate.Settings.Take(type.OfSpread).ToList();
        var highest = course?.Highest(int.MaxValue);
        var fullest = highest is null
            ? landscape
            : landscape with
            {
                Patches = [.. landscape.Patches.Zip(highest, (patch, share) => patch with { Habitat = share })],
            };
        var neighbours = Neighbours(fullest, geography, Widest(type, spread));
        var request =
            draft.SurveysOf(species) is { } surveys && !scenario.SplitPatches
                ? FitRules.Request(settings, surveys, landscape) with
                {
                    Neighbours = neighbours,
                }
                : null;
        if (request is { FitsAnything: true })
        {
            FitRules.Check(request, scenario.Species[species].Surveys?.Path ?? "");
            return (new UnfittedModel(), request);
        }

        if (candidate.Settings[type.Detection] != ParameterSetting.Fixed(1))
        {
            log.Notes.Add("The model's detection bears only on a fit, and no parameter is \"fit\".");
        }

        SpreadModel Build(double[] values) => type.Build(values) with { Neighbours = neighbours };
        var central = Build([.. spread.Select(setting => setting.Middle)]);
        var names = type.Parameters.Select(parameter => parameter.Name).ToList();
        return (
            spread.Exists(setting => setting.IsRange)
                ? ParameterDraws.OfRanges(names, spread, ParameterDraws.CountFor(landscape, central)).ToModel(Build)
                : central,
            request
        );
    }

    // The values that reach farthest. Null if a fit might find any.
    private static DistanceModel? Widest(ModelType type, List<ParameterSetting> spread) =>
        spread.Exists(setting => setting.IsFitted)
            ? null
            : type.Build([
                .. spread.Select((setting, i) => type.Parameters[i].Name == "decay" ? setting.Low : setting.High),
            ]);

    // Null for straight lines.
    private Neighbour[][]? Neighbours(Landscape landscape, Geography? geography, DistanceModel? widest)
    {
        if (settings.DistanceTable is { } table)
        {
            return Neighbourhoods.FromTable(pairs.Value, table, landscape.Patches.Count, log);
        }

        if (resistance.ValueIfAny is { } raster && geography is not null)
        {
            var placement = draft.Patches.Places.Value.PlacementOf(raster, draft.Patches.Records);
            var cells = Neighbourhoods.CellsOf(raster, settings.Resistance!, placement, landscape, geography);
            log.Understood.Add($"{raster.File}: distances are least-cost paths over it");
            return Neighbourhoods.FromResistance(
                raster,
                placement,
                cells,
                landscape,
                widest ?? new TerritorialModel(Radius: 1e12, 0, 1, 0)
            );
        }

        if (widest is not null)
        {
            CheckDensity(landscape, widest);
        }

        return null;
    }

    private void CheckDensity(Landscape landscape, DistanceModel model)
    {
        const int Probes = 16;
        long patches = landscape.Patches.Count;
        if (patches * patches <= Limits.NearPairs)
        {
            return;
        }

        var dispersal = Dispersal.Of(landscape, model);
        var reached = Enumerable
            .Range(0, Probes)
            .Average(probe => dispersal.Near((int)(probe * patches / Probes)).Length);
        if (reached * patches > Limits.NearPairs)
        {
            throw new InputException(
                scenario.File,
                "key model",
                $"Each patch is within reach of about {reached:N0} others, "
                    + $"which is past the limit of {Phrases.Count(Limits.NearPairs, "pair")}.",
                "Check the units of the coordinates and of the model's distances, or merge small patches."
            );
        }
    }
}
