using System.Text;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading;

/// <summary>The coordinate system that the scenario or the file itself gives a table.</summary>
/// <param name="Crs">Null for a plane.</param>
/// <param name="IsStated">False if nothing says.</param>
internal sealed record TableSystem(Crs? Crs, bool IsStated)
{
    // A map that stretches distances by more than this share cannot be measured as a plane.
    private const double MostStretch = 0.05;

    public static TableSystem Of(Records records, SourceFiles files, ReadLog log)
    {
        var spec = records.Table.Spec;
        var text = spec.Crs ?? (spec.Units is { } name && Units.IsDegrees(name) ? "EPSG:4326" : records.Table.Crs);
        return text?.ToUpperInvariant() switch
        {
            null => new(null, IsStated: false),
            "NONE" => new(null, IsStated: true),
            "PLANAR" => new(UnlessFlat(records, log), IsStated: true),
            _ => new(Parse(records, text, files), IsStated: true),
        };
    }

    private static Crs Parse(Records records, string text, SourceFiles files)
    {
        try
        {
            // Only the scenario may name a file; what a layer declares is always the definition itself.
            var isFile = records.Table.Spec.Crs?.EndsWith(".prj", StringComparison.OrdinalIgnoreCase) == true;
            return CrsText.Parse(
                isFile
                    ? Encoding.UTF8.GetString(TextEncodings.AsUtf8(files.Load(text, Limits.ScenarioBytes)).Span)
                    : text
            );
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                records.File,
                null,
                error.Message,
                "Set \"crs\" on the table to its code or the path of a .prj file, or export the layer as EPSG:4326."
            );
        }
    }

    /// <summary>The layer's own projection, if measuring it as a plane would be far out. Otherwise null.</summary>
    private static Crs? UnlessFlat(Records records, ReadLog log)
    {
        if (
            records.Table.Crs is not { } declared
            || records.Shapes.Find(shape => shape is { IsEmpty: false }) is not { } first
        )
        {
            return null;
        }

        try
        {
            var crs = CrsText.Parse(declared);
            var stretch = crs.IsDegrees ? 0 : Stretch(crs, first.Coordinate);
            if (stretch > MostStretch)
            {
                log.Warn(
                    $"{records.File}: as a plane, {crs.Name} would put distances out by up to {stretch:P0}, "
                        + "so they were measured on the Earth. "
                        + "If the layer's system is wrong, set \"crs\": \"none\"."
                );
                return crs;
            }
        }
        catch (NotSupportedException)
        {
            log.Warn(
                $"{records.File}: its projection is measured as a plane, "
                    + "which is far out on most maps of a continent or the world."
            );
        }

        return null;
    }

    private static double Stretch(Crs crs, Coordinate at)
    {
        const double Step = 1000;
        var unprojection = new Unprojection(crs);
        Core.Landscapes.Position Beside(double east, double north)
        {
            var (longitude, latitude) = unprojection.ToLonLat(
                (at.X * crs.MetresPerUnit) + east,
                (at.Y * crs.MetresPerUnit) + north
            );
            return Earth.PositionOf(longitude, latitude);
        }

        var ends = Enumerable
            .Range(0, 8)
            .Select(turn => Beside(Step * double.CosPi(turn / 8.0), Step * double.SinPi(turn / 8.0)));
        return ends.Max(end => Math.Abs((Step / end.DistanceTo(Beside(0, 0))) - 1));
    }
}
