using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>Applies masks: images of a raster's own size, which are 0 where it has no data.</summary>
internal static class TiffMasks
{
    public static void Apply(double[] mask, double[] values)
    {
        for (var cell = 0; cell < values.Length; cell++)
        {
            values[cell] = mask[cell] == 0 ? double.NaN : values[cell];
        }
    }

    /// <summary>The mask is a further image, before or after the overviews. This moves on from the first.</summary>
    public static void ApplyInner(SourceFile file, TiffFile tags, Raster raster, int band)
    {
        for (var image = 1; image < TiffFile.MostDirectories && tags.Tiff.ReadDirectory(); image++)
        {
            if (tags.Whole(TiffTag.SUBFILETYPE) == (int)FileType.MASK && TryApply(file, tags, raster, band))
            {
                return;
            }
        }
    }

    /// <param name="file">A .msk, which is a TIFF.</param>
    public static Raster ApplyOuter(SourceFile file, Raster raster, int band) => file.Parse("a raster's mask", () =>
        {
            using var tags = TiffFile.Open(file);
            return TryApply(file, tags, raster, band)
                ? raster
                : throw new InputException(
                    file.Name,
                    null,
                    $"This mask has another size than {raster.File}.",
                    "Delete it, if it is left from an earlier raster of that name."
                );
        });

    private static bool TryApply(SourceFile file, TiffFile tags, Raster raster, int band)
    {
        var mask = new TiffBlocks(file, tags);
        if ((mask.Columns, mask.Rows) != (raster.Grid.Columns, raster.Grid.Rows))
        {
            return false;
        }

        Apply(mask.Read(band < mask.Bands ? band : 0, absent: 0), raster.Values);
        return true;
    }
}
