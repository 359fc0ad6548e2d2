using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Gis;

/// <summary>
/// Reads the placemarks of a KML file, with the name of the folder that each is in. Links are not followed.
/// </summary>
internal static partial class KmlLayer
{
    private const string Format = "KML";

    public static TableLayout Of(SourceFile file) => file.Parse(Format, () =>
        {
            var placemarks = Placemarks(file);
            object[] columns =
            [
                .. placemarks.SelectMany(placemark => placemark.Fields.Keys).Distinct().Take(Limits.LayerFields),
            ];
            var rows = placemarks.Select(placemark => new TypedRow(
                [.. columns.Select(name => placemark.Fields.GetValueOrDefault((string)name))],
                placemark.Shape
            ));
            return new TableLayout(file.Name, Format, () =>
                new TypedRows(file, Format, rows.Prepend(new TypedRow(columns)), 0)
            )
            {
                HasShapes = true,
                Crs = "EPSG:4326",
            };
        });

    private static List<(Dictionary<string, object> Fields, Geometry? Shape)> Placemarks(SourceFile file) =>
        [
            .. Named(XmlFiles.Load(file, "Convert it to a GeoPackage."), "Placemark")
                .Select(placemark => (Fields(placemark), Shape(placemark))),
        ];

    private static IEnumerable<XElement> Named(XContainer parent, string name) =>
        parent.Descendants().Where(element => element.Name.LocalName == name);

    private static string? Text(XElement? parent, string name) =>
        parent?.Elements().FirstOrDefault(element => element.Name.LocalName == name)?.Value;

    private static Dictionary<string, object> Fields(XElement placemark)
    {
        var typed = Named(placemark, "SimpleData")
            .Select(data => ((string?)data.Attribute("name"), (string?)data.Value));
        var untyped = Named(placemark, "Data").Select(data => ((string?)data.Attribute("name"), Text(data, "value")));

        // ArcGIS keeps the attributes only as a table in the description.
        var described = TableRow()
            .Matches(Text(placemark, "description") ?? "")
            .Select(row => ((string?)row.Groups[1].Value.Trim(), (string?)WebUtility.HtmlDecode(row.Groups[2].Value)));
        (string?, string?)[] own = [("name", Text(placemark, "name")), ("folder", Text(placemark.Parent, "name"))];
        var fields = new Dictionary<string, object>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, value) in typed.Concat(untyped).Concat(described).Concat(own))
        {
            if (name is not null && value is not null)
            {
                fields.TryAdd(name, value);
            }
        }

        return fields;
    }

    // A polygon often comes with a point for its label.
    private static Geometry? Shape(XElement placemark)
    {
        Geometry[][] kinds =
        [
            [.. Named(placemark, "Polygon").Select(PolygonOf)],
            [.. Named(placemark, "Point").SelectMany(Corners).Select(corner => new Point(corner))],
            [.. Named(placemark, "LineString").Select(line => new LineString(Corners(line)))],
        ];
        return Array.Find(kinds, shapes => shapes.Length > 0) is { } found
            ? GeometryFactory.Floating.BuildGeometry(found)
            : null;
    }

    private static Polygon PolygonOf(XElement polygon)
    {
        LinearRing[] Rings(string side) =>
            [
                .. Named(polygon, side)
                    .SelectMany(boundary => Named(boundary, "LinearRing"))
                    .Select(Corners)
                    .Select(corners => new LinearRing(
                        corners[0].Equals2D(corners[^1]) ? corners : [.. corners, corners[0]]
                    )),
            ];

        return new Polygon(Rings("outerBoundaryIs")[0], Rings("innerBoundaryIs"));
    }

    private static Coordinate[] Corners(XElement shape)
    {
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

        var text = SpacedComma().Replace(Text(shape, "coordinates") ?? "", ",");
        var corners = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .Select(corner => corner.Split(','));
        return [.. corners.Select(corner => new Coordinate(Number(corner[0]), Number(corner[1])))];
    }

    [GeneratedRegex(@"<tr[^<>]*>\s*<t[dh][^<>]*>([^<]*)<[^<>]*>\s*<td[^<>]*>([^<]*)", RegexOptions.IgnoreCase)]
    private static partial Regex TableRow();

    [GeneratedRegex(@",\s+")]
    private static partial Regex SpacedComma();
}
