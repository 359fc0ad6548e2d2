using Foothold.Formats.Gis.Systems;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Foothold.Formats.Gis;

/// <summary>Reads the layers and attribute tables of a GeoPackage, from a private copy.</summary>
internal sealed class GeoPackage : IDisposable
{
    private const string Format = "a GeoPackage";
    private const int EnableViews = 1015;

    private const string LayersQuery = """
        SELECT table_name FROM gpkg_contents
        WHERE data_type IN ('features', 'attributes') AND table_name <> 'layer_styles' LIMIT 1000
        """;

    private const string ShapesQuery = """
        SELECT column_name, organization, organization_coordsys_id, definition
        FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) WHERE table_name = $1
        """;
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("foothold-");
    private readonly SqliteConnection connection = new();

    /// <param name="edits">Its -wal file, which holds what was saved while a program such as QGIS has it open.</param>
    /// <param name="choose">Picks one of the names of the layers.</param>
    public static TableLayout Layer(SourceFile file, SourceFile? edits, Func<List<string>, string> choose)
    {
        using var package = Open(file, edits);
        return file.Parse(Format, () =>
        {
            var names = package.Query(LayersQuery).Select(row => (string)row[0]!).ToList();
            var name = choose(names);
            var shapes = package.Query("SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").Any()
                ? package.Query(ShapesQuery, name).FirstOrDefault()
                : null;
            return new TableLayout(
                names.Count > 1 ? $"{file.Name} ({Phrases.Safe(name)})" : file.Name,
                $"GeoPackage layer {Phrases.Safe(name)}",
                () => new TypedRows(file, Format, Rows(file, edits, name, shapes?[0] as string), 0)
            )
            {
                HasShapes = shapes is not null,
                Crs = shapes switch
                {
                    [_, ("EPSG" or "epsg" or "ESRI") and var authority, long code, _]
                        when SystemTable.Find(code) is not null => $"{authority}:{code}",
                    [.., string wkt]
                        when wkt.Contains('[', StringComparison.Ordinal)
                            && !wkt.Contains("\"Undefined", StringComparison.Ordinal) => wkt,
                    [_, "EPSG" or "epsg", long code, _] => $"EPSG:{code}",
                    _ => null,
                },
            };
        });
    }

    public void Dispose()
    {
        connection.Dispose();
        folder.Delete(recursive: true);
    }

    private static GeoPackage Open(SourceFile file, SourceFile? edits)
    {
        var package = new GeoPackage();
        try
        {
            var path = Path.Combine(package.folder.FullName, "copy.gpkg");
            File.WriteAllBytes(path, file.Bytes);
            if (edits is not null)
            {
                File.WriteAllBytes(path + "-wal", edits.Bytes);
            }

            package.connection.ConnectionString = new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Pooling = false,
            }.ToString();
            package.connection.Open();

            // A view is a query of the file's own, which need never end.
            SqliteException.ThrowExceptionForRC(
                raw.sqlite3_db_config(package.connection.Handle, EnableViews, 0, out _),
                package.connection.Handle
            );
            raw.sqlite3_limit(package.connection.Handle, raw.SQLITE_LIMIT_LENGTH, Limits.FeatureBytes);
            return package;
        }
        catch
        {
            package.Dispose();
            throw;
        }
    }

    private static IEnumerable<TypedRow> Rows(SourceFile file, SourceFile? edits, string layer, string? shapeColumn)
    {
        using var package = Open(file, edits);
        var names = package
            .Query("SELECT name FROM pragma_table_info($1)", layer)
            .Select(row => (string)row[0]!)
            .Where(name => !name.Equals(shapeColumn, StringComparison.OrdinalIgnoreCase))
            .ToList();
        yield return new TypedRow([.. names]);

        static string Quoted(string name) => '"' + name.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';
        var columns = names.Select(Quoted).Append(shapeColumn is null ? "NULL" : Quoted(shapeColumn));

        foreach (var row in package.Query($"SELECT {string.Join(", ", columns)} FROM {Quoted(layer)}"))
        {
            yield return new TypedRow(row[..^1], row[^1] is byte[] blob ? GeoPackageShapes.Read(file, blob) : null);
        }
    }

    private IEnumerable<object?[]> Query(string sql, string? argument = null)
    {
        using var command = connection.CreateCommand();
        command.CommandText = "PRAGMA trusted_schema = OFF; " + sql;
        command.Parameters.AddWithValue("$1", argument ?? "");
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var row = new object?[reader.FieldCount];
            reader.GetValues(row);
            yield return row;
        }
    }
}
