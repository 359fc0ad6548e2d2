using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Places;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using Foothold.Formats.Scenarios.TableFormats;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios;

/// <summary>Where the patches of a scenario lie, for a map, when the rest of it cannot be read yet.</summary>
internal static class PatchSketch
{
    /// <summary>Each is its own parcel, with no cost. Null if not even their places can be read.</summary>
    public static Scenario? Of(IScenarioFiles source, string scenarioFile)
    {
        var log = new ReadLog();
        var files = new SourceFiles(source);
        var sketch = log.Attempt(() =>
        {
            if (
                ScenarioReader
                    .ReadSettings(files, scenarioFile, log, root => new ScenarioSettings(root, scenarioFile))
                    .Patches
                is not { } spec
            )
            {
                return null;
            }

            Column[] columns = [Columns.OfPatchesThatAreParcels[0] with { IsOptional = true }, .. Columns.OfPlaces];
            var records = new RecordReader(new TableOpener(files, log), log).Read(spec with { Defaults = [] }, columns);
            return PlaceReader.Read(records, files, log) is { } places ? Of(records, places) : null;
        });
        return sketch.Or(null);
    }

    private static Scenario? Of(Records records, RowPlaces places)
    {
        var rows = Enumerable.Range(0, records.Count).Where(row => places.Shapes[row] is { IsEmpty: false }).ToList();
        var landscape = new Landscape(
            [.. rows.Select((row, place) => new Patch(records.Ids[row], default, 0, 1, false, [place]))],
            rows.ConvertAll(row => new Parcel(records.Ids[row], 0))
        );
        var shapes = rows.ConvertAll(row => places.Shapes[row]!);
        return rows.Count == 0
            ? null
            : new Scenario
            {
                Name = "",
                Landscape = landscape,
                Species = [new Species("", landscape, null)],
                Horizon = 0,
                Budget = default,
                Geography = new Geography(places.Crs is not null, shapes, shapes),
            };
    }
}
