using Foothold.Formats.Gis.Systems;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace Foothold.Formats.Gis;

/// <param name="System">Null for a plane in metres.</param>
/// <param name="Columns">Plain lower-case names of our own, never the user's text.</param>
internal sealed record Layer(
    string Name,
    SystemDefinition? System,
    IReadOnlyList<string> Columns,
    IReadOnlyList<(Geometry? Shape, object?[] Cells)> Rows
);

/// <summary>Writes layers as a GeoPackage of version 1.3.</summary>
internal static class GeoPackageWriter
{
    private const int Undefined = -1;

    // Ids from here on are free for systems that have no code.
    private const int FirstOwnSystem = 1_000_000;

    private const string Catalogue = """
        PRAGMA journal_mode = OFF;
        PRAGMA synchronous = OFF;
        PRAGMA application_id = 0x47504B47;
        PRAGMA user_version = 10300;
        BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (
          srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
          organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        INSERT INTO gpkg_spatial_ref_sys VALUES
          ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
          ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
        CREATE TABLE gpkg_contents (
          table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
          description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
          min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
          srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
        CREATE TABLE gpkg_geometry_columns (
          table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
          geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
          z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        """;

    public static byte[] Write(IReadOnlyList<Layer> layers)
    {
        var folder = Directory.CreateTempSubdirectory("foothold-");
        try
        {
            var path = Path.Combine(folder.FullName, "plan.gpkg");
            using (
                var database = new SqliteConnection(
                    new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
                )
            )
            {
                database.Open();
                Run(database, Catalogue);
                AddSystem(database, SystemDefinition.Of(Crs.Wgs84), 0);
                foreach (var (place, layer) in layers.Index())
                {
                    Add(database, layer, AddSystem(database, layer.System, FirstOwnSystem + place));
                }

                Run(database, "COMMIT");
            }

            return File.ReadAllBytes(path);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Does what makes the first write slow, and touches no file.</summary>
    public static void LoadSqlite()
    {
        using var database = new SqliteConnection("Data Source=:memory:");
        database.Open();
        Run(database, Catalogue);
        AddSystem(database, SystemDefinition.Of(Crs.Wgs84), 0);
    }

    private static int AddSystem(SqliteConnection database, SystemDefinition? system, int ownId)
    {
        if (system is null)
        {
            return Undefined;
        }

        var (authority, id) = system.Code ?? ("NONE", ownId);
        Insert(
            database,
            "gpkg_spatial_ref_sys",
            [
                [system.Name, id, authority, id, system.Wkt, null],
            ]
        );
        return id;
    }

    private static void Add(SqliteConnection database, Layer layer, int system)
    {
        var shapes = layer.Rows.Select(row => row.Shape is { IsEmpty: false } shape ? AsMany(shape) : null).ToList();
        var kinds = shapes
            .OfType<Geometry>()
            .Select(shape => shape.GeometryType.ToUpperInvariant())
            .Distinct()
            .ToList();
        var kind = kinds is [var only] ? only : "GEOMETRY";
        var box = new Envelope();
        shapes.ForEach(shape => box.ExpandToInclude(shape?.EnvelopeInternal ?? new()));
        object?[] extent = box.IsNull ? new object?[4] : [box.MinX, box.MinY, box.MaxX, box.MaxY];
        var columns = layer.Columns.Select(
            (name, i) => $"\"{name}\" {TypeOf(name, layer.Rows.Select(row => row.Cells[i]))}"
        );
        Run(
            database,
            $"CREATE TABLE \"{layer.Name}\" (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, "
                + $"geom {kind}, {string.Join(", ", columns)})"
        );

        // No clock, so that the same plan gives the same bytes.
        Insert(
            database,
            "gpkg_contents",
            [
                [layer.Name, "features", layer.Name, "", "2000-01-01T00:00:00.000Z", .. extent, system],
            ]
        );
        Insert(
            database,
            "gpkg_geometry_columns",
            [
                [layer.Name, "geom", kind, system, 0, 0],
            ]
        );
        var rows = layer.Rows.Zip(shapes, (row, shape) =>
            (object?[])[null, shape is null ? null : GeoPackageShapes.Write(shape, system), .. row.Cells]
        );
        Insert(database, layer.Name, [.. rows]);
    }

    // One type for the whole layer, as GIS programs want it.
    private static Geometry AsMany(Geometry shape) =>
        shape switch
        {
            Point point => new MultiPoint([point]),
            IPolygonal => new MultiPolygon([.. PolygonExtracter.GetPolygons(shape).Cast<Polygon>()]),
            _ => shape,
        };

    private static string TypeOf(string name, IEnumerable<object?> cells) =>
        cells.FirstOrDefault(cell => cell is not null) switch
        {
            string => "TEXT",
            int => "MEDIUMINT",
            _ => name == "id" ? "TEXT" : "REAL",
        };

    private static void Insert(SqliteConnection database, string table, object?[][] rows)
    {
        var places = Enumerable.Range(0, rows.FirstOrDefault()?.Length ?? 0).Select(i => $"$p{i}");
        Run(database, $"INSERT OR IGNORE INTO \"{table}\" VALUES ({string.Join(", ", places)})", rows);
    }

    private static void Run(SqliteConnection database, string sql) =>
        Run(
            database,
            sql,
            [
                [],
            ]
        );

    private static void Run(SqliteConnection database, string sql, object?[][] rows)
    {
        using var command = database.CreateCommand();
        command.CommandText = sql;
        foreach (var row in rows)
        {
            command.Parameters.Clear();
            foreach (var (i, cell) in row.Index())
            {
                command.Parameters.AddWithValue($"$p{i}", cell is null or double.NaN ? DBNull.Value : cell);
            }

            command.ExecuteNonQuery();
        }
    }
}
