using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>Loads the raster that a scenario names, with its values as the scenario says to take them.</summary>
internal static class RasterSource
{
    public static readonly string[] Extensions = [".tif", ".tiff", ".asc"];

    /// <summary>The paths of the rasters in a zip that holds no table or layer. For any other file, its own.</summary>
    public static List<string> Within(SourceFiles files, string path)
    {
        if (
            !path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase)
            || files.TryLoad(path) is not { } zip
            || !Archives.IsZip(zip)
        )
        {
            return [path];
        }

        var members = Archives.Members(zip).ToLookup(name => Path.GetExtension(name).ToLowerInvariant());
        List<string> rasters =
        [
            .. Extensions.SelectMany(extension => members[extension]).Select(name => $"{path}/{name}"),
        ];
        return rasters.Count == 0 || Unzipping.LayerExtensions.Append(".csv").Any(members.Contains) ? [path] : rasters;
    }

    public static Raster Load(SourceFiles files, RasterSpec spec)
    {
        var path = Within(files, spec.Path) switch
        {
            [var only] => only,
            var several => throw new InputException(
                spec.Path,
                null,
                $"The zip holds {Phrases.Count(several.Count, "raster")}.",
                $"Give the path of one: {Phrases.Some(several)}."
            ),
        };
        if (files.TryLoad(path) is not { } file || !RasterFile.IsRaster(file = Archives.Gunzip(file)))
        {
            ForeignFormats.RefuseByName(path);
            file = files.Load(path);
        }

        var raster = RasterFile.Read(file, extension => files.TryLoadBeside(path, extension), spec.Band);
        foreach (var noData in spec.NoData)
        {
            Blank(raster, noData);
        }

        if (raster.Values.All(double.IsNaN))
        {
            throw new InputException(
                raster.File,
                null,
                "No cell has data.",
                "Check that it is the right file and band."
            );
        }

        if (spec.Classes is { } classes)
        {
            raster = Reclassified(raster, classes);
        }

        return spec.Scale == 1 ? raster : Scaled(raster, spec.Scale);
    }

    // Of a raster with a scale of its own, gdalinfo shows the stored number and a map shows the scaled one.
    private static void Blank(Raster raster, double noData)
    {
        var scaled = raster.Band.Scaled(noData);
        foreach (ref var value in raster.Values.AsSpan())
        {
            value = value == scaled || Band.IsNoData(value, noData, raster.IsSingle) ? double.NaN : value;
        }
    }

    private static Raster Reclassified(Raster raster, IReadOnlyDictionary<double, double> classes)
    {
        if (!raster.Values.Any(classes.ContainsKey))
        {
            var held = raster.Values.Where(value => !double.IsNaN(value)).Distinct().Take(1000).Order();
            throw new InputException(
                raster.File,
                null,
                $"No cell is of the classes {Phrases.Some([.. classes.Keys.Select(Phrases.Amount)])}.",
                $"Name some that it holds: {Phrases.Some([.. held.Select(Phrases.Amount)], 20)}."
            );
        }

        foreach (ref var value in raster.Values.AsSpan())
        {
            value = double.IsNaN(value) ? value : classes.GetValueOrDefault(value);
        }

        return raster with
        {
            IsSingle = false,
        };
    }

    // Dividing keeps 35 times 0.01 at 0.35, and the top of a scale at 1.
    private static Raster Scaled(Raster raster, double scale)
    {
        var divisor = 1 / scale;
        var divides = Math.Abs(divisor - Math.Round(divisor)) < 1e-9 * divisor;
        foreach (ref var value in raster.Values.AsSpan())
        {
            value = divides ? value / Math.Round(divisor) : value * scale;
        }

        return raster;
    }
}
