using System.Text;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Validation;
using Foothold.Formats.Scenarios;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Results;

/// <summary>
/// Four patches in a row, each certain to colonise the next, so that every figure can be worked out by hand.
/// </summary>
internal static class Corridor
{
    /// <summary>The first parcel is conserved; the others have these ids and cost 10, 20 and 30.</summary>
    public static Scenario Scenario(string first = "a", string second = "b", string third = "c")
    {
        var landscape = new Landscape(
            [.. Enumerable.Range(0, 4).Select(i => new Patch($"t{i}", default, 0, 1, i == 0, [i]))],
            [new("home", 0, ParcelStatus.Conserved), new(first, 10), new(second, 20), new(third, 30)]
        );
        return new()
        {
            Name = "corridor",
            Landscape = landscape,
            Species = [new("", landscape, new LinksModel([new(0, 1, 1), new(1, 2, 1), new(2, 3, 1)], new double[4]))],
            Horizon = 3,
            Budget = new Budget(30, false),
            Geography = new Geography(
                false,
                [.. Enumerable.Range(0, 4).Select(i => new Point(20 + i, 60))],
                new Geometry?[4]
            ),
            Inputs = [new("scenario.json", 12, "abc123")],
        };
    }

    /// <summary>A run that buys the first two parcels.</summary>
    public static RunResult Result(Scenario scenario) =>
        new()
        {
            Scenario = scenario.Name,
            Method = "dd",
            Samples = 10,
            Seed = 1,
            Plan = [scenario.Landscape.Parcels[1].Id, scenario.Landscape.Parcels[2].Id],
            Cost = 30,
            Budget = 30,
            Value = 3,
            Bound = 3,
            Gap = 0,
            StopReason = "gap",
            Iterations = 1,
            Seconds = new(0.5, 1),
        };

    /// <summary>Against a greedy plan of the first parcel alone.</summary>
    public static Appraisal Appraise(Scenario scenario)
    {
        var futures = new DrawnFutures(Dispersal.Of(scenario.Landscape, scenario.Model!), 1, SamplePurpose.Validation);
        return Appraiser.Combine(
            scenario.Landscape,
            [Appraiser.Tally(scenario.Landscape, futures, scenario.Horizon, [1, 2], [1], 0, 20, CancellationToken.None)]
        );
    }

    public static OrderedDictionary<string, string> Files(RunResult result, Scenario? scenario, bool validate = true)
    {
        var appraisal = validate && scenario is not null ? Appraise(scenario) : null;
        var files = RunOutputs.Render(
            RunOutputs.Complete(result, scenario, appraisal),
            [new("start", 0, 2, null, 0.25), new("iterate", 1, 3, 4, 0.5)],
            scenario,
            appraisal
        );
        return new(files.Select(file => KeyValuePair.Create(file.Name, Encoding.UTF8.GetString(file.Content))));
    }
}
