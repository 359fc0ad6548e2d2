using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tests.Results;
using Foothold.Formats.Tests.Scenarios;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Gis;

/// <summary>Each folder of Fixtures/gis has made-up values in a raster or layer that is easy to misread.</summary>
internal static class GisCase
{
    public static Project Load(string name)
    {
        var folder = Repository.PathTo($"tests/Foothold.Formats.Tests/Fixtures/gis/{name}");
        var project = new Project();
        project.Files.Clear();
        return project.WithFilesIn(folder);
    }

    public static Project WithFilesIn(this Project project, string folder)
    {
        foreach (var path in Directory.GetFiles(folder))
        {
            project.With(Path.GetFileName(path), File.ReadAllBytes(path));
        }

        return project;
    }

    /// <summary>Makes the change that a message suggests for a raster, as the page does.</summary>
    public static Project Following(this Project project, string message)
    {
        var start = message.IndexOf("{\"path\"", StringComparison.Ordinal);
        var setting = message[start..(message.IndexOf('}', start) + 1)];
        return project.Edit($"\"{setting.Split('"')[3]}\"", setting);
    }

    /// <summary>The files for a GIS of a plan that buys some parcels.</summary>
    public static IEnumerable<(string Name, byte[] Content)> MapsOfPlan(this Scenario scenario, string[] parcels)
    {
        var result = Corridor.Result(Corridor.Scenario()) with { Plan = parcels };
        var tables = new ResultTables(result, scenario.Landscape, null);
        return new PlanMaps(tables, scenario, scenario.Geography!, null)
            .Files()
            .Select(file => (file.Name, file.Make()));
    }

    public static double Cost(this Scenario scenario) => scenario.Landscape.Parcels.Sum(parcel => parcel.Cost);

    public static double Hectares(this Scenario scenario) => scenario.Landscape.Patches.Sum(patch => patch.Hectares);

    /// <summary>In longitude and latitude, unless the scenario is on a plane.</summary>
    public static Envelope Extent(this Scenario scenario) =>
        new GeometryCollection([.. scenario.Geography!.Patches]).EnvelopeInternal;
}
