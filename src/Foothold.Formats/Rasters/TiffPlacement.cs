using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>Finds where a TIFF lies, in GDAL's order: by its .aux.xml, its own tags, or its world file.</summary>
internal static class TiffPlacement
{
    public const TiffTag PixelScale = (TiffTag)33550;
    public const TiffTag TiePoint = (TiffTag)33922;
    private const TiffTag Transformation = (TiffTag)34264;

    /// <summary>The height of its cells is negative if its first row is the southern one.</summary>
    public static Grid GridOf(SourceFile file, TiffFile tags, TiffBlocks blocks, RasterSidecars beside)
    {
        var keys = GeoKeys.In(tags);
        var transform = beside.Aux.Transform ?? InTags(tags, keys) ?? InWorldFile(beside.WorldFile());
        if (transform is not [var left, var width, var xByRow, var top, var yByColumn, var yByRow])
        {
            throw new InputException(
                file.Name,
                null,
                "The TIFF does not say where it lies.",
                "Export it from a GIS as a GeoTIFF, or put its .tfw file beside it."
            );
        }

        if (xByRow != 0 || yByColumn != 0 || width < 0)
        {
            throw NeedsWarping(file, "The raster is rotated.");
        }

        try
        {
            var grid = new Grid(blocks.Columns, blocks.Rows, left, top, width, -yByRow);
            return beside.Aux.System is { } system ? grid.In(system) : grid.In(keys?.ToText(), keys);
        }
        catch (NotSupportedException error)
        {
            throw NeedsWarping(file, error.Message);
        }
    }

    private static double[]? InTags(TiffFile tags, GeoKeys? keys)
    {
        double[]? transform = (tags.Doubles(PixelScale), tags.Doubles(TiePoint), tags.Doubles(Transformation)) switch
        {
            // By the standard a negative height means south-up. Those who write one mean north-up, and GDAL reads so.
            ([not 0 and var width, not 0 and var height, ..], [var column, var row, _, var x, var y, _, ..], _) =>
            [
                x - (column * width),
                width,
                0,
                y + (row * Math.Abs(height)),
                0,
                -Math.Abs(height),
            ],
            (_, _, { Length: 16 } matrix) => [matrix[3], matrix[0], matrix[1], matrix[7], matrix[4], matrix[5]],
            _ => null,
        };
        return transform is not null && keys is { MarksCentres: true } ? FromCentre(transform) : transform;
    }

    private static double[]? InWorldFile(string? text)
    {
        var words = text?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words?.Take(6).Select(word => Band.Number(word) ?? 0).ToArray() is { Length: 6 } world
            ? FromCentre([world[4], world[0], world[2], world[5], world[1], world[3]])
            : null;
    }

    private static double[] FromCentre(double[] transform)
    {
        transform[0] -= transform[1] / 2;
        transform[3] -= transform[5] / 2;
        return transform;
    }

    private static InputException NeedsWarping(SourceFile file, string cause) =>
        new(
            file.Name,
            null,
            cause,
            $"Project it anew, such as with: gdalwarp -t_srs EPSG:6933 {Phrases.Quote(file.Name)} warped.tif"
        );
}
