using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>Catches coordinates that would be read in the wrong units.</summary>
internal static class CoordinateChecks
{
    // Metres: beyond the error of degrees that are rounded to two places.
    private const double FarEnough = 3000;

    public static void CheckNotDegrees(Records records, Geometry?[] shapes, Crs? crs, ReadLog log)
    {
        var corners = shapes.Where(shape => shape is { IsEmpty: false }).Select(shape => shape!.Coordinate).ToList();
        if (
            corners.Count == 0
            || !(
                corners.TrueForAll(c => Math.Abs(c.X) <= 360 && Math.Abs(c.Y) <= 90)
                || corners.TrueForAll(c => Math.Abs(c.X) <= 90 && Math.Abs(c.Y) <= 180)
            )
        )
        {
            return;
        }

        var cure =
            $"If they are longitude and latitude, say so: {records.Table.Spec.With("\"crs\": \"EPSG:4326\"")}. "
            + "If not, give their \"units\", such as \"m\" or \"km\".";
        if (corners.TrueForAll(c => double.IsInteger(c.X) && double.IsInteger(c.Y)))
        {
            log.Notes.Add(
                $"{records.File}: the coordinates are small whole numbers, and were not read as degrees. {cure}"
            );
            return;
        }

        var conflict = crs is null ? "nothing says what they are" : $"{crs.Name} is not in degrees";
        throw new InputException(records.File, null, $"The coordinates look like degrees, and {conflict}.", cure);
    }

    /// <summary>Longitude and latitude beside x and y show whether those were given the right units.</summary>
    public static void CompareWithLonLat(RowPlaces located, Records records, ReadLog log)
    {
        var unheard = new ReadLog();
        if (
            records[Columns.Longitude] is not { } lon
            || records[Columns.Latitude] is not { } lat
            || !unheard
                .Attempt(() => new CoordinateColumns(records, lon, lat).Points(inDegrees: true, unheard))
                .TryGet(out var degrees)
        )
        {
            return;
        }

        bool HasBoth(int row) =>
            located.Shapes[row] is { IsEmpty: false } && degrees[row] is Point { IsEmpty: false, Y: >= -90 and <= 90 };
        var rows = Enumerable.Range(0, degrees.Length).Where(HasBoth).ToList();
        List<double> ratios = [];
        foreach (var (one, other) in rows.Zip(rows.Skip(rows.Count / 2)))
        {
            var onEarth = Earth.CentreOf(degrees[one]!).DistanceTo(Earth.CentreOf(degrees[other]!));
            if (onEarth > FarEnough)
            {
                ratios.Add(onEarth / located.PositionOf(one).DistanceTo(located.PositionOf(other)));
            }
        }

        ratios.Sort();
        if (ratios.Count > 0 && ratios[ratios.Count / 2] is < 0.8 or > 1.25)
        {
            log.Refuse(
                records.File,
                null,
                $"By {Phrases.Safe(lon.Heading.Text)} and {Phrases.Safe(lat.Heading.Text)}, "
                    + $"distances are {ratios[ratios.Count / 2]:#,0.0##} times those by x and y.",
                $"Give x and y their true \"crs\" or units, as in {records.Table.Spec.With("\"units\": \"km\"")}, "
                    + $"or ignore the degrees with \"columns\": {{\"lon\": null}}."
            );
        }
    }
}
