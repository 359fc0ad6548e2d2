namespace Foothold.Service.Storage;

internal static class ContentTypes
{
    public static string Of(string name) =>
        Path.GetExtension(name) switch
        {
            ".json" => "application/json",
            ".geojson" => "application/geo+json",
            ".gpkg" => "application/geopackage+sqlite3",
            ".tif" => "image/tiff",
            ".csv" => "text/csv; charset=utf-8",
            ".html" => "text/html; charset=utf-8",
            ".zip" => "application/zip",
            _ => "application/octet-stream",
        };
}
