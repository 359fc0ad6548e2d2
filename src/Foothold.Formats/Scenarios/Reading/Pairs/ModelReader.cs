using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.Reading.Pairs;

/// <summary>Reads the tables and rasters that a model names, and puts the model together.</summary>
internal sealed class ModelReader(ScenarioSettings scenario, LandscapeDraft draft, SourceFiles files, ReadLog log)
{
    private readonly ModelSettings settings = scenario.Model;
    private PairTable? pairs;
    private Raster? resistance;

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
            resistance = log.Attempt(() => CellTable.Load(files, raster));
        }
    }

    /// <summary>Needs a log that holds no problem. Null if the scenario has only cascades.</summary>
    public SpreadModel? Build(Landscape landscape, Geography? geography)
    {
        if (settings.Distances is not { } model)
        {
            return settings.Links is { } links && pairs is not null
                ? LinkRules.Model(pairs, links, landscape, draft.Extinctions)
                : null;
        }

        if (settings.DistanceTable is { } table && pairs is not null)
        {
            return model with { Neighbours = Neighbourhoods.FromTable(pairs, table, landscape.Patches.Count, log) };
        }

        if (resistance is not null && geography is not null && draft.Patches.Places is { } places)
        {
            var placement = places.PlacementOf(resistance, draft.Patches.Records);
            var cells = Neighbourhoods.CellsOf(resistance, placement, landscape, geography);
            log.Understood.Add($"{resistance.File}: distances are least-cost paths over it");
            return model with
            {
                Neighbours = Neighbourhoods.FromResistance(resistance, placement, cells, landscape, model),
            };
        }

        CheckDensity(landscape, model);
        return model;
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
            .Average(probe => dispersal.Near((int)(probe * patches / Probes)).Count());
        if (reached * patches > Limits.NearPairs)
        {
            throw new InputException(
                scenario.File,
                "key model",
                $"Each patch is within reach of about {reached:N0} others, which is past the limit of {Phrases.Count(Limits.NearPairs, "pair")}.",
                "Check the units of the coordinates and of the model's distances, or merge small patches."
            );
        }
    }
}
