using System.Globalization;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>Reads a band of a raster in any known format.</summary>
internal static class RasterFile
{
    public static bool IsRaster(SourceFile file) => GeoTiffReader.IsTiff(file) || AsciiGrid.IsGrid(file);

    /// <param name="sidecar">Loads a file beside it, if there is one. See <see cref="SourceFiles.PathBeside"/>.</param>
    /// <param name="band">Its number from 1, or its name. Null if the file should have only one.</param>
    /// <exception cref="InputException">The file is no raster, is damaged, or is past a limit.</exception>
    public static Raster Read(SourceFile file, Func<string, SourceFile?> sidecar, string? band)
    {
        if (!IsRaster(file))
        {
            throw new InputException(
                file.Name,
                null,
                "This is not a GeoTIFF or an ESRI ASCII grid.",
                $"Convert it: gdal_translate {Phrases.Quote(file.Name)} converted.tif"
            );
        }

        int Choose(List<Band> bands) => ChooseBand(file, band, bands);
        var beside = new RasterSidecars(sidecar);
        var raster = GeoTiffReader.IsTiff(file)
            ? GeoTiffReader.Read(file, Choose, beside).TopDown()
            : AsciiGrid.Read(file, Choose, beside);
        var grid = raster.Grid.Crs is null ? raster.Grid.In(beside.Projection()) : raster.Grid;
        var (right, bottom) = grid.PlaceOf(grid.Columns, grid.Rows);
        var reach = Math.Abs(grid.Left) + Math.Abs(grid.Top) + Math.Abs(right) + Math.Abs(bottom);
        return reach < 1e10 && Math.Min(grid.CellWidth, grid.CellHeight) > reach * 1e-12
            ? raster with
            {
                Grid = grid,
            }
            : throw file.Damaged("a raster", "its corner or cell size is impossible");
    }

    private static int ChooseBand(SourceFile file, string? wanted, List<Band> all)
    {
        var names = all.ConvertAll(one => one.Name);
        var named = names.FindIndex(name =>
            name is not null && name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        );
        var band = int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) ? number - 1 : named;
        if (wanted is null ? all.Skip(1).All(other => other.IsAlpha) : band >= 0 && band < names.Count)
        {
            return Math.Max(band, 0);
        }

        var bands = Phrases.Count(names.Count, "band");
        var listed = names.Any(name => name is not null)
            ? $" ({Phrases.Some([.. names.Select(name => name ?? "")], 3)})"
            : "";
        throw new InputException(
            file.Name,
            null,
            wanted is null
                ? $"The raster has {bands}{listed}."
                : $"There is no band {Phrases.Quote(wanted)} among its {bands}{listed}.",
            "Choose one by its name, or its number from 1: {\"path\": ..., \"band\": 1}."
        );
    }
}
