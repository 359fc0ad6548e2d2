using System.Text.Json;
using System.Text.Json.Serialization;
using Foothold.Core.Landscapes;
using Foothold.Formats.Gis.Systems;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios;

/// <summary>What `foothold check --json` prints. A member that does not apply is left out.</summary>
/// <param name="Notes">Warnings too.</param>
internal sealed record CheckReport(IReadOnlyList<string> Notes, IReadOnlyList<InputProblem> Problems)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public int? Patches { get; init; }

    public int? Occupied { get; init; }

    public IReadOnlyDictionary<string, int>? Parcels { get; init; }

    public double? CostOfEverything { get; init; }

    public AreaRange? Hectares { get; init; }

    /// <summary>West, south, east and north, in degrees. Across the 180th meridian, west is the greater.</summary>
    public double[]? Bounds { get; init; }

    /// <summary>Directed, of a table of links or distances.</summary>
    public int? Links { get; init; }

    public IReadOnlyList<SpeciesCount>? Species { get; init; }

    public string[]? Outlooks { get; init; }

    /// <summary>Patches on which one can be made.</summary>
    public int? Releases { get; init; }

    public static CheckReport Of(Scenario scenario, ScenarioReview review)
    {
        var (patches, parcels) = scenario.Landscape;
        var areas = patches.Select(patch => patch.Area / 1e4).Where(area => area > 0).ToList();
        return new([.. scenario.Notes.Union(review.Warnings)], [])
        {
            Patches = patches.Count,
            Species = scenario.ListsSpecies
                ?
                [
                    .. scenario.Species.Select(one => new SpeciesCount(
                        one.Name,
                        one.Landscape.Patches.Count(patch => patch.Occupied)
                    )),
                ]
                : null,
            Outlooks = scenario.Species.Select(one => one.Habitat?.Outlooks).FirstOrDefault(names => names?.Length > 1),
            Releases = patches.Count(patch => patch.ReleaseCost is not null) is > 0 and var releases ? releases : null,
            Occupied = patches.Count(patch => patch.Occupied),
            Parcels = Enum.GetValues<ParcelStatus>()
                .ToDictionary(
                    status => $"{status}".ToLowerInvariant(),
                    status => parcels.Count(parcel => parcel.Status == status)
                ),
            CostOfEverything = scenario.Landscape.CostOfEverything,
            Hectares = areas.Count == 0 ? null : new(areas.Sum(), areas.Min(), areas.Max()),
            Bounds = scenario.Geography is { IsLonLat: true } geography ? BoundsOf(geography.Patches) : null,
            Links = ((scenario.Model as UncertainModel)?.Central ?? scenario.Model) switch
            {
                LinksModel model => model.Links.Count,
                DistanceModel { Neighbours: { } neighbours } => neighbours.Sum(reached => reached.Length),
                _ => scenario.Species[0].Surveys?.Neighbours?.Sum(reached => reached.Length),
            },
        };
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    private static double[] BoundsOf(IReadOnlyList<Geometry> shapes)
    {
        var box = new Envelope();
        foreach (var shape in shapes)
        {
            box.ExpandToInclude(shape.Around(shapes[0].Coordinate.X).EnvelopeInternal);
        }

        return [Math.IEEERemainder(box.MinX, 360), box.MinY, Math.IEEERemainder(box.MaxX, 360), box.MaxY];
    }
}

internal sealed record AreaRange(double Total, double Min, double Max);

internal sealed record SpeciesCount(string Name, int Occupied);
