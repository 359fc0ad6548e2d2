using System.Runtime.InteropServices;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Gis.Systems;

namespace Foothold.Formats.Rasters;

/// <summary>Writes named bands of single precision, with NaN for no data.</summary>
internal static class GeoTiffWriter
{
    private const int RowsPerStrip = 64;

    public static byte[] Write(Grid grid, IReadOnlyList<(string Name, float[] Values)> bands)
    {
        var stream = new MemoryStream();
        using (var tags = TiffFile.Create(stream))
        {
            Describe(tags, grid, bands.Count);
            Place(tags, grid);
            var names = bands.Select(
                (band, place) =>
                    new XElement(
                        "Item",
                        new XAttribute("name", "DESCRIPTION"),
                        new XAttribute("sample", place),
                        new XAttribute("role", "description"),
                        band.Name
                    )
            );
            tags.Set(
                GeoTiffReader.Metadata,
                new XElement("GDALMetadata", names).ToString(SaveOptions.DisableFormatting)
            );
            tags.Set(GeoTiffReader.NoData, "nan");

            var strips = bands.SelectMany(band => band.Values.Chunk(RowsPerStrip * grid.Columns));
            foreach (var (strip, values) in strips.Index())
            {
                var bytes = MemoryMarshal.AsBytes(values.AsSpan()).ToArray();
                tags.Tiff.WriteEncodedStrip(strip, bytes, bytes.Length);
            }
        }

        return stream.ToArray();
    }

    private static void Describe(TiffFile tags, Grid grid, int bands)
    {
        var tiff = tags.Tiff;
        tiff.SetField(TiffTag.IMAGEWIDTH, grid.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, grid.Rows);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, bands);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 32);
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.SEPARATE);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.ROWSPERSTRIP, RowsPerStrip);
        if (bands > 1)
        {
            tiff.SetField(TiffTag.EXTRASAMPLES, bands - 1, new short[bands - 1]);
        }
    }

    private static void Place(TiffFile tags, Grid grid)
    {
        var keys = grid.Keys ?? (grid.Crs is null ? null : GeoKeys.For(CrsText.Parse(grid.Crs)));
        keys ??= grid.LocalUnit is { } unit ? GeoKeys.ForPlane(unit) : null;
        var inset = keys is { MarksCentres: true } ? 0.5 : 0;
        var (x, y) = grid.PlaceOf(inset, inset);
        tags.Set(TiffPlacement.PixelScale, TiffType.DOUBLE, (double[])[grid.CellWidth, grid.CellHeight, 0]);
        tags.Set(TiffPlacement.TiePoint, TiffType.DOUBLE, (double[])[0, 0, 0, x, y, 0]);
        keys?.WriteTo(tags);
    }
}
