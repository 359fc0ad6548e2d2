using System.Text;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>The coordinate system that the scenario or the file itself gives a table.</summary>
/// <param name="Crs">Null for a plane.</param>
/// <param name="IsStated">False if nothing says.</param>
internal sealed record TableCrs(Crs? Crs, bool IsStated)
{
    // A map that stretches distances by more than this share cannot be measured as a plane.
    private const double MostStretch = 0.05;

    /// <summary>For a plane: the projection that is measured as one.</summary>
    public Crs? Map { get; init; }

    /// <summary>Metres in a unit of a plane, if its file says.</summary>
    public double? Unit { get; init; }

    public static TableCrs Of(Records records, SourceFiles files, ReadLog log)
    {
        var spec = records.Table.Spec;
        var text = spec.Crs ?? (spec.Units is { } name && Units.IsDegrees(name) ? "EPSG:4326" : records.Table.Crs);
        return text?.ToUpperInvariant() switch
        {
            null => new(null, IsStated: false),
            "NONE" => new(null, IsStated: true),
            "PLANAR" => Planar(records, log),
            _ => Parse(records, text, files),
        };
    }

    /// <summary>Says so if the system's datum puts it further from WGS 84 than a map can hide.</summary>
    public static void NoteDatum(string file, Crs crs, ReadLog log)
    {
        const double TensOfMetres = 20;
        var doubt = crs.Shift is null ? 0 : SystemTable.DoubtOf(crs.Shift);
        if (crs.LacksShift)
        {
            log.Notes.Add(
                $"{file}: {crs.Name} gives no shift to WGS 84. "
                    + "Distances are right, but maps may lie a few hundred metres off."
            );
        }
        else if (doubt >= TensOfMetres)
        {
            log.Notes.Add(
                $"{file}: the datum of {crs.Name} is moved to WGS 84 by one shift for all its regions, "
                    + $"which can be about {Phrases.Amount(10 * Math.Ceiling(doubt / 10))} m off. Distances are right. "
                    + "If it must meet sightings or layers on another datum, project it to theirs in a GIS."
            );
        }
    }

    // GDAL also calls a system local, in metres, when it cannot make it out.
    private static TableCrs? Local(string? text) =>
        CrsText.LocalUnit(text) is { } unit ? new(null, IsStated: unit != 1) { Unit = unit == 1 ? null : unit } : null;

    private static TableCrs Parse(Records records, string text, SourceFiles files)
    {
        try
        {
            // Only the scenario may name a file; what a layer declares is always the definition itself.
            if (records.Table.Spec.Crs?.EndsWith(".prj", StringComparison.OrdinalIgnoreCase) == true)
            {
                text = Encoding.UTF8.GetString(TextEncodings.AsUtf8(files.Load(text, Limits.ScenarioBytes)).Span);
            }

            return Local(text) ?? new(CrsText.Parse(text), IsStated: true);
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

    /// <summary>A plane in the layer's own units, unless that would be far out.</summary>
    private static TableCrs Planar(Records records, ReadLog log)
    {
        var plane = new TableCrs(null, IsStated: true) { Unit = CrsText.LocalUnit(records.Table.Crs) };
        if (
            plane.Unit is not null
            || records.Table.Crs is not { } declared
            || records.Shapes.FirstOrDefault(shape => shape is { IsEmpty: false }) is not { } first
        )
        {
            return plane;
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
                return new(crs, IsStated: true);
            }

            return crs.IsDegrees ? plane : plane with { Map = crs, Unit = crs.MetresPerUnit };
        }
        catch (NotSupportedException)
        {
            log.Warn(
                $"{records.File}: its projection is measured as a plane, "
                    + "which is far out on most maps of a continent or the world."
            );
        }

        return plane;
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
