using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// Names the formats that people bring and that are not read, each with the command that converts it.
/// </summary>
internal static class ForeignFormats
{
    /// <exception cref="InputException">The path, or a folder in it, has the extension of one.</exception>
    public static void RefuseByName(string path)
    {
        var folder = path.IndexOf(".gdb/", StringComparison.OrdinalIgnoreCase);
        var named = folder < 0 ? path : path[..(folder + 4)];
        Refuse(named, Path.GetExtension(named).ToLowerInvariant());
    }

    /// <exception cref="InputException">The file, which is not packed by gzip, is of one.</exception>
    public static void RefuseByContents(SourceFile file)
    {
        var members = Archives.IsZip(file) ? Archives.Members(file) : [];
        Refuse(
            file.Name,
            file.Bytes switch
            {
                [0x52, 0x44, 0x58, >= 0x32 and <= 0x33, 0x0A, ..] => ".rdata",
                [0x58, 0x0A, 0, 0, 0, ..] => ".rds",
                [0x50, 0x41, 0x52, 0x31, 0x15, ..] => ".parquet",
                [0x89, 0x48, 0x44, 0x46, ..] or [0x43, 0x44, 0x46, 1 or 2, ..] => ".nc",
                _ when members.Contains("content.xml") => ".ods",
                _ when members.Exists(name => name.EndsWith(".gdbtable", StringComparison.OrdinalIgnoreCase)) =>
                    ".gdb.zip",
                _ => "",
            }
        );
    }

    private static void Refuse(string path, string extension)
    {
        var file = Phrases.Quote(path);
        var toLayer = $"ogr2ogr converted.gpkg {file}";
        var toRaster = $"gdal_translate {file} converted.tif";
        var (format, command) = extension switch
        {
            ".gdb" => ("an Esri File Geodatabase", toLayer),
            ".gdb.zip" => (
                "a zipped Esri File Geodatabase",
                $"ogr2ogr converted.gpkg {Phrases.Quote($"/vsizip/{path}/NAME.gdb")}"
            ),
            ".mdb" or ".accdb" => ("an Access database", toLayer),
            ".rds" => ("R data", $"Rscript -e 'sf::st_write(readRDS({file}), \"converted.gpkg\")'"),
            ".rdata" or ".rda" => ("R data", $"Rscript -e 'sf::st_write(get(load({file})), \"converted.gpkg\")'"),
            ".ods" => ("an OpenDocument spreadsheet", $"soffice --headless --convert-to xlsx {file}"),
            ".parquet" => ("Parquet", toLayer),
            ".fgb" => ("FlatGeobuf", toLayer),
            ".gml" => ("GML", toLayer),
            ".gpx" => ("GPX", $"{toLayer} waypoints"),
            ".mif" => ("a MapInfo layer", toLayer),
            ".dbf" => ("a dBASE table, whose .shp should be named if it has one", $"ogr2ogr converted.csv {file}"),
            ".nc" => ("NetCDF or HDF", toRaster),
            ".img" or ".grd" or ".adf" or ".bil" or ".vrt" or ".rst" => ("a raster", toRaster),
            _ => (null, null),
        };
        if (format is not null)
        {
            throw new InputException(
                path,
                null,
                $"This is {format}, in a format that is not read.",
                $"Convert it: {command}"
            );
        }
    }
}
