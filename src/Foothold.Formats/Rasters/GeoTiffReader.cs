using System.Globalization;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>Reads a band of a GeoTIFF, with the no-data value, mask, scale and names that GDAL keeps in it.</summary>
internal static class GeoTiffReader
{
    public const TiffTag PixelScale = (TiffTag)33550;
    public const TiffTag TiePoint = (TiffTag)33922;
    public const TiffTag Metadata = (TiffTag)42112;
    public const TiffTag NoData = (TiffTag)42113;
    private const TiffTag Transformation = (TiffTag)34264;

    public static bool IsTiff(SourceFile file) =>
        file.Bytes is [0x49, 0x49, 42 or 43, 0, ..] or [0x4D, 0x4D, 0, 42 or 43, ..];

    public static int BandsIn(SourceFile file) => file.Parse(TiffFile.Format, () =>
        {
            using var tags = TiffFile.Open(file);
            return new TiffBlocks(file, tags).Bands;
        });

    /// <param name="chooseBand">Takes the bands' names, and gives one's place.</param>
    /// <param name="worldFile">Its text, for a TIFF that does not place itself.</param>
    public static Raster Read(SourceFile file, Func<IReadOnlyList<string?>, int> chooseBand, Func<string?> worldFile) =>
        file.Parse(TiffFile.Format, () =>
        {
            using var tags = TiffFile.Open(file);
            var blocks = new TiffBlocks(file, tags);
            var items = ItemsOf(tags);
            var band = chooseBand([
                .. Enumerable.Range(0, blocks.Bands).Select(i => items[(i, "description")].FirstOrDefault()),
            ]);
            var grid = GridOf(file, tags, blocks, worldFile);
            var noData = Number(tags.Text(NoData));
            var values = blocks.Read(band, noData ?? 0);
            var scale = Number(items[(band, "scale")].FirstOrDefault()) ?? 1;
            var offset = Number(items[(band, "offset")].FirstOrDefault()) ?? 0;
            var missing = blocks.IsSingle
                ? (float)Math.Clamp(noData ?? double.NaN, float.MinValue, float.MaxValue)
                : noData;
            foreach (ref var value in values.AsSpan())
            {
                value =
                    value == missing || (value < -3.4e38 && missing < -3.4e38) ? double.NaN : (value * scale) + offset;
            }

            ApplyMask(file, tags, grid, values);
            var name = blocks.Bands > 1 ? $"{file.Name} (band {band + 1})" : file.Name;
            return TopDown(new Raster(name, grid, values) { IsSingle = blocks.IsSingle });
        });

    private static double? Number(string? text) =>
        text?.Trim().ToUpperInvariant() switch
        {
            null or "" => null,
            "NAN" or "-NAN" => double.NaN,
            "INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            var number => double.Parse(number, CultureInfo.InvariantCulture),
        };

    private static ILookup<(int? Band, string? Role), string> ItemsOf(TiffFile tags) =>
        XElement
            .Parse(tags.Text(Metadata) ?? "<none/>")
            .Elements("Item")
            .ToLookup(item => ((int?)item.Attribute("sample"), (string?)item.Attribute("role")), item => item.Value);

    private static Grid GridOf(SourceFile file, TiffFile tags, TiffBlocks blocks, Func<string?> worldFile)
    {
        // The first row and column's corner, and the steps: x by column, x by row, y by column, y by row.
        var keys = GeoKeys.In(tags);
        var inset = keys is { MarksCentres: true } ? 0.5 : 0;
        double[] place;
        if (tags.Doubles(Transformation) is { Length: 16 } matrix)
        {
            place = [matrix[3], matrix[7], matrix[0], matrix[1], matrix[4], matrix[5]];
        }
        else if (
            tags.Doubles(PixelScale) is [var width, var height, ..]
            && tags.Doubles(TiePoint) is [var column, var row, _, var x, var y, _]
        )
        {
            place = [x - (column * width), y + (row * height), width, 0, 0, -height];
        }
        else if (worldFile()?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is { Length: 6 } words)
        {
            var world = Array.ConvertAll(words, word => Number(word.Replace(',', '.')) ?? 0);
            place = [world[4], world[5], world[0], world[2], world[1], world[3]];
            inset = 0.5;
        }
        else
        {
            throw new InputException(
                file.Name,
                null,
                "The TIFF does not say where it lies.",
                "Export it from a GIS as a GeoTIFF, or put its .tfw file beside it."
            );
        }

        if (place[3] != 0 || place[4] != 0 || place[2] < 0)
        {
            throw NeedsWarping(file, "The raster is rotated.");
        }

        try
        {
            var (left, top) = (place[0] - (inset * place[2]), place[1] - (inset * place[5]));
            return new Grid(blocks.Columns, blocks.Rows, left, top, place[2], -place[5])
            {
                Crs = keys?.ToText(),
                Keys = keys,
            };
        }
        catch (NotSupportedException error)
        {
            throw NeedsWarping(file, error.Message);
        }
    }

    private static InputException NeedsWarping(SourceFile file, string cause) =>
        new(
            file.Name,
            null,
            cause,
            $"Project it anew, such as with: gdalwarp -t_srs EPSG:6933 {Phrases.Quote(file.Name)} warped.tif"
        );

    // A mask is a further image of the same size, which is 0 where there is no data.
    private static void ApplyMask(SourceFile file, TiffFile tags, Grid grid, double[] values)
    {
        if (tags.Tiff.ReadDirectory() && tags.Whole(TiffTag.SUBFILETYPE) == (int)FileType.MASK)
        {
            var mask = new TiffBlocks(file, tags);
            var kept = (mask.Columns, mask.Rows) == (grid.Columns, grid.Rows) ? mask.Read(0, absent: 0) : [];
            for (var cell = 0; cell < kept.Length; cell++)
            {
                values[cell] = kept[cell] == 0 ? double.NaN : values[cell];
            }
        }
    }

    // Rasters that were converted from NetCDF can begin with their southern row.
    private static Raster TopDown(Raster raster)
    {
        var grid = raster.Grid;
        if (grid.CellHeight > 0)
        {
            return raster;
        }

        raster.Values.AsSpan().Reverse();
        for (var row = 0; row < grid.Rows; row++)
        {
            raster.Values.AsSpan(row * grid.Columns, grid.Columns).Reverse();
        }

        return raster with
        {
            Grid = grid with { Top = grid.PlaceOf(0, grid.Rows).Y, CellHeight = -grid.CellHeight },
        };
    }
}
