using System.Globalization;
using System.Text.RegularExpressions;
using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios.Reading.Rows;
using Foothold.Formats.Scenarios.Settings;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Scenarios.Reading.Places;

/// <summary>
/// Places in several zones of UTM, each row with its own, which on one plane would lie far from their true places.
/// </summary>
internal static partial class UtmZones
{
    // Metres. Places on both sides of a zone's edge differ by far more in their eastings.
    private const double WideSpread = 200_000;

    /// <summary>The points in longitude and latitude; null if no column of zones changes their meaning.</summary>
    /// <param name="points">In metres.</param>
    /// <param name="declared">If that is a zone of UTM, it gives the datum and the hemisphere.</param>
    public static Geometry?[]? ToLonLat(Records records, Geometry?[] points, Crs? declared, ReadLog log)
    {
        var rows = Enumerable.Range(0, points.Length).Where(row => points[row] is { IsEmpty: false }).ToList();
        if (
            records[Columns.Zone] is not { } field
            || rows.Count == 0
            || (declared is not null && ZoneOf(declared) is null)
        )
        {
            return null;
        }

        // The column may as well hold zones of management.
        var zones = rows.ToDictionary(row => row, row => Zone().Match(field.Cells[row].Text));
        var eastings = rows.ConvertAll(row => points[row]?.Coordinate.X ?? 0);
        var seemsUtm =
            field.Heading.Stem != "zone"
            || zones.Values.Any(zone => zone.Groups["band"].Success)
            || eastings.Max() - eastings.Min() > WideSpread;
        var numbers = zones
            .Values.Where(zone => zone.Success)
            .Select(Number)
            .Concat(ZoneOf(declared) is { } own ? [own] : []);
        if (!seemsUtm || numbers.Distinct().Count() < 2 || !eastings.TrueForAll(easting => easting is > 0 and < 1e6))
        {
            return null;
        }

        Dictionary<(int, bool), Unprojection> systems = [];
        var moved = (Geometry?[])points.Clone();
        foreach (var (row, zone) in zones)
        {
            var at = points[row]?.Coordinate ?? new();
            if (IsNorth(records, zone, row, at.Y, declared) is not { } isNorth)
            {
                field.Refuse(
                    log,
                    row,
                    "does not say which zone of UTM and which hemisphere the row is in",
                    "Write zones like 33N, or set \"crs\" to the code of one of them. "
                        + "If they are not of UTM, add \"columns\": {\"zone\": null}."
                );
                moved[row] = Point.Empty;
                continue;
            }

            if (!systems.TryGetValue((Number(zone), isNorth), out var system))
            {
                var crs = Crs.Utm(Number(zone), isNorth) with
                {
                    Ellipsoid = declared?.Ellipsoid ?? Ellipsoid.Wgs84,
                    Shift = declared?.Shift,
                };
                systems[(Number(zone), isNorth)] = system = new Unprojection(crs);
            }

            moved[row] = points[row]?.Moved(system.ToLonLat);
        }

        log.Understood.Add($"  coordinates: UTM, in the zones of {Phrases.Safe(field.Heading.Text)}");
        return moved;
    }

    private static int Number(Match zone) => int.Parse(zone.Groups["number"].Value, CultureInfo.InvariantCulture);

    private static int? ZoneOf(Crs? crs) =>
        crs is { Projection: Projection.TransverseMercator, Scale: 0.9996, Offset.X: 500_000 }
            ? (int)Math.Round((crs.Origin.Longitude + 183) / 6)
            : null;

    private static bool? IsNorth(Records records, Match zone, int row, double northing, Crs? declared)
    {
        var hemisphere = records[Columns.NorthOrSouth]?.Cells[row].Text.ToUpperInvariant();
        bool? byCrs = declared is null ? null : declared.Offset.Y == 0;
        var stated = hemisphere is [('N' or 'S') and var letter, ..] ? letter == 'N' : byCrs;

        // S means south, and is also the band from 32 to 40 degrees north.
        return zone.Groups["band"].Value.ToUpperInvariant() switch
        {
            _ when !zone.Success => null,
            "" => stated ?? (records[Columns.Zone]?.Heading.Stem == "mgazone" ? false : null),
            "S" => stated ?? (northing is > 3.5e6 and < 4.5e6 ? null : false),
            var band => band[0] >= 'N',
        };
    }

    [GeneratedRegex(@"^(?<number>0?[1-9]|[1-5][0-9]|60)\s*(?<band>[C-X])?$", RegexOptions.IgnoreCase)]
    private static partial Regex Zone();
}
