using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>Reads a band of a GeoTIFF, with the no-data value, masks, scale and names that GDAL keeps in it.</summary>
internal static class GeoTiffReader
{
    public const TiffTag Metadata = (TiffTag)42112;
    public const TiffTag NoData = (TiffTag)42113;

    public static bool IsTiff(SourceFile file) =>
        file.Bytes is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    /// <summary>Those that hold values, which an alpha band does not.</summary>
    public static int BandsIn(SourceFile file) => file.Parse(TiffFile.Format, () =>
        {
            using var tags = TiffFile.Open(file);
            return BandsOf(tags, new TiffBlocks(file, tags).Bands, AuxFile.Read(null)).Count(band => !band.IsAlpha);
        });

    /// <param name="chooseBand">Gives the place of one of the bands.</param>
    /// <returns>With its rows in the file's order.</returns>
    public static Raster Read(SourceFile file, Func<List<Band>, int> chooseBand, RasterSidecars beside) =>
        file.Parse(TiffFile.Format, () =>
        {
            using var tags = TiffFile.Open(file);
            var blocks = new TiffBlocks(file, tags);
            var bands = BandsOf(tags, blocks.Bands, beside.Aux);
            var place = chooseBand(bands);
            var grid = TiffPlacement.GridOf(file, tags, blocks, beside);
            var values = blocks.Read(place, Band.Number(tags.Text(NoData)) ?? 0);
            bands[place].Decode(values, blocks.IsSingle);
            if (bands.FindIndex(band => band.IsAlpha) is >= 0 and var alpha && alpha != place)
            {
                TiffMasks.Apply(blocks.Read(alpha, absent: 0), values);
            }

            var name = bands.Count(band => !band.IsAlpha) > 1 ? $"{file.Name} (band {place + 1})" : file.Name;
            var raster = new Raster(name, grid, values) { IsSingle = blocks.IsSingle, Band = bands[place] };
            TiffMasks.ApplyInner(file, tags, raster, place);
            return beside.Mask() is { } mask ? TiffMasks.ApplyOuter(mask, raster, place) : raster;
        });

    private static List<Band> BandsOf(TiffFile tags, int count, AuxFile aux)
    {
        var items = XElement
            .Parse(tags.Text(Metadata) ?? "<none/>")
            .Elements("Item")
            .ToLookup(item => ((int?)item.Attribute("sample"), (string?)item.Attribute("role")), item => item.Value);
        var (noData, alpha) = (Band.Number(tags.Text(NoData)), tags.AlphaBand(count));
        return [.. Enumerable.Range(0, count).Select(place => aux[place].Over(Own(place)))];

        Band Own(int place)
        {
            string? Item(string role) => items[(place, role)].FirstOrDefault();

            return new Band(Item("description"), noData, Band.Number(Item("scale")), Band.Number(Item("offset")))
            {
                IsAlpha = place > 0 && (place == alpha || Item("colorinterp") == "Alpha"),
            };
        }
    }
}
