using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>Takes a table out of a gzip file or a zip archive.</summary>
internal static class Unzipping
{
    public static readonly string[] LayerExtensions = [".shp", ".gpkg", ".geojson", ".kml"];

    public static TableFile Unpack(TableFile table)
    {
        table = table with { File = Archives.Gunzip(table.File) };
        var zip = table.File;
        ForeignFormats.RefuseByContents(zip);
        if (!Archives.IsZip(zip) || ExcelFormat.IsZippedWorkbook(zip))
        {
            return table;
        }

        var members = Archives.Members(zip);

        List<string> With(params string[] extensions) =>
            members.FindAll(name => extensions.Contains(Path.GetExtension(name).ToLowerInvariant()));
        var layers = With(LayerExtensions);
        var choices =
            table.Spec.Layer is null && layers.Count > 0
                ? layers
                : [.. layers, .. With(".csv", ".tsv", ".dat", ".txt")];
        var rasters = table.Spec.Layer is null && choices.Count > 0 ? [] : With(RasterSource.Extensions);
        var member = table.Choose("table or layer", [.. choices, .. rasters]);
        return table with
        {
            Spec = table.Spec with { Layer = null },
            File = Archives.Member(zip, member)!,
            Sidecar = extension => Archives.Member(zip, SourceFiles.PathBeside(member, extension)),
        };
    }
}
