using System.Buffers.Binary;
using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using NetTopologySuite.IO.Esri;

namespace Foothold.Formats.Tests.Scenarios;

/// <summary>Writes small files in the binary and GIS formats.</summary>
internal static class Layers
{
    private static readonly JsonSerializerOptions Json = new() { Converters = { new GeoJsonConverterFactory() } };

    public static Geometry Square(double x, double y, double side) =>
        GeometryFactory.Floating.ToGeometry(new Envelope(x, x + side, y, y + side));

    public static Feature Feature(Geometry? shape, string id, double cost = 1, int occupied = 1) =>
        new(
            shape,
            new AttributesTable
            {
                { "id", id },
                { "cost", cost },
                { "occupied", occupied },
            }
        );

    public static string GeoJson(IEnumerable<Feature> features) =>
        $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', features.Select(f => JsonSerializer.Serialize<IFeature>(f, Json)))}}]}""";

    public static Dictionary<string, byte[]> ShapefileParts(string name, IEnumerable<Feature> features, string? wkt)
    {
        using var folder = new TempFolder();
        Shapefile.WriteAllFeatures(features, folder.PathTo(name + ".shp"), projection: wkt);
        return Directory.GetFiles(folder.Path).Order().ToDictionary(path => Path.GetFileName(path), File.ReadAllBytes);
    }

    public static byte[] GeoPackage(IEnumerable<Feature> features, int epsg, string moreSql = "")
    {
        using var folder = new TempFolder();
        using (var database = new SqliteConnection($"Data Source={folder.PathTo("a.gpkg")};Pooling=false"))
        {
            var header = "GP\0\u0001\0\0\0\0"u8.ToArray();
            BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(4), epsg);
            var rows = features.Select(f =>
                $"(x'{Convert.ToHexString([.. header, .. f.Geometry.AsBinary()])}', '{f.Attributes["id"]}', {f.Attributes["cost"]}, {f.Attributes["occupied"]})"
            );
            database.Open();
            using var command = database.CreateCommand();
            command.CommandText = $"""
                PRAGMA page_size = 512; PRAGMA synchronous = OFF;
                CREATE TABLE gpkg_contents (table_name, data_type); INSERT INTO gpkg_contents VALUES ('units', 'features');
                CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id); INSERT INTO gpkg_geometry_columns VALUES ('units', 'geom', {epsg});
                CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
                INSERT INTO gpkg_spatial_ref_sys VALUES ({epsg}, 'EPSG', {epsg}, 'undefined');
                CREATE TABLE units (fid INTEGER PRIMARY KEY, geom BLOB, id TEXT, cost REAL, occupied BOOLEAN);
                INSERT INTO units (geom, id, cost, occupied) VALUES {string.Join(',', rows)};
                {moreSql}
                """;
            command.ExecuteNonQuery();
        }

        return File.ReadAllBytes(folder.PathTo("a.gpkg"));
    }

    /// <summary>A workbook from comma-separated text. Cells that look like numbers are stored as numbers.</summary>
    public static byte[] Workbook(params (string Name, string Csv)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, string at) =>
            double.TryParse(text, out _)
                ? $"<c r='{at}'><v>{text}</v></c>"
                : $"<c r='{at}' t='inlineStr'><is><t>{text}</t></is></c>";
        static string Row(string line, int i) =>
            $"<row r='{i + 1}'>{string.Concat(line.Split(',').Select((text, j) => Cell(text, $"{(char)('A' + j)}{i + 1}")))}</row>";
        var parts = sheets
            .Index()
            .ToDictionary(
                s => $"xl/worksheets/sheet{s.Index}.xml",
                s =>
                    $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(s.Item.Csv.Split('\n').Select(Row))}</sheetData></worksheet>"
            );
        parts["xl/workbook.xml"] =
            $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
            + string.Concat(sheets.Select((s, i) => $"<sheet name='{s.Name}' sheetId='{i + 1}' r:id='r{i}'/>"))
            + "</sheets></workbook>";
        parts["xl/_rels/workbook.xml.rels"] =
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(
                sheets.Select(
                    (_, i) => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>"
                )
            )
            + "</Relationships>";
        return Project.Zip(parts.ToDictionary(part => part.Key, part => Encoding.UTF8.GetBytes(part.Value)));
    }
}
