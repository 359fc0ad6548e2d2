using System.Globalization;
using System.Text;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>Reads an ESRI ASCII grid: pairs of a keyword and a number, and then the cells from the top left.</summary>
internal static class AsciiGrid
{
    private const string Format = "an ESRI ASCII grid";

    private static readonly string[] Keywords =
    [
        "ncols",
        "nrows",
        "xllcorner",
        "yllcorner",
        "xllcenter",
        "yllcenter",
        "cellsize",
        "dx",
        "dy",
        "nodata_value",
    ];

    public static bool IsGrid(SourceFile file)
    {
        var start = file with { Bytes = file.Bytes[..Math.Min(file.Bytes.Length, 400)] };
        var text = TextEncodings.AsUtf8(start).Span;
        return Next(ref text) is var first
            && (Ascii.EqualsIgnoreCase(first, "ncols"u8) || Ascii.EqualsIgnoreCase(first, "nrows"u8))
            && Next(ref text) is [>= (byte)'0' and <= (byte)'9', ..];
    }

    public static Raster Read(SourceFile file, Func<List<Band>, int> chooseBand, RasterSidecars beside)
    {
        chooseBand([beside.Aux[0]]);
        var text = TextEncodings.AsUtf8(file).Span;
        var header = ReadHeader(file, ref text);
        var grid = GridOf(file, header);

        // Each cell takes two characters at the least, which shows a file that is cut short before it takes memory.
        var values = text.Length >= 2L * grid.Cells ? new double[grid.Cells] : throw TooFew(file, grid);
        for (var cell = 0; cell < values.Length; cell++)
        {
            var word = Next(ref text);
            var value = word.IsEmpty ? throw TooFew(file, grid) : Number(word);
            values[cell] = value
                ?? throw new InputException(
                    file.Name,
                    grid.NameOf(cell),
                    $"{Phrases.Quote(Encoding.UTF8.GetString(word))} is not a number.",
                    "Correct it, or export the raster again."
                );
        }

        if (!Next(ref text).IsEmpty)
        {
            throw file.Damaged(Format, $"it holds more than the {grid.Cells:N0} cells of its header");
        }

        var band = new Band(NoData: header.TryGetValue("nodata_value", out var noData) ? noData : null).Over(
            beside.Aux[0]
        );
        band.Decode(values, isSingle: false);
        var raster = new Raster(file.Name, grid.In(beside.Projection() ?? beside.Aux.System), values) { Band = band };
        return beside.Mask() is { } mask ? TiffMasks.ApplyOuter(mask, raster, band: 0) : raster;
    }

    private static InputException TooFew(SourceFile file, Grid grid) =>
        file.Damaged(Format, $"it holds fewer than the {grid.Cells:N0} cells of its header");

    private static Dictionary<string, double> ReadHeader(SourceFile file, ref ReadOnlySpan<byte> text)
    {
        Dictionary<string, double> header = [];
        while (true)
        {
            var rest = text;
            var word = Next(ref rest);
            var keyword = Encoding.UTF8.GetString(word[..Math.Min(word.Length, 20)]).ToLowerInvariant();
            if (!Keywords.Contains(keyword))
            {
                return header;
            }

            header[keyword] = Number(Next(ref rest)) ?? throw file.Damaged(Format, $"{keyword} has no number");
            text = rest;
        }
    }

    private static Grid GridOf(SourceFile file, Dictionary<string, double> header)
    {
        double? Get(string keyword) => header.TryGetValue(keyword, out var number) ? number : null;
        double Need(double? number, string keyword) =>
            number ?? throw file.Damaged(Format, $"its header lacks {keyword}");

        var columns = Need(Get("ncols"), "ncols");
        var rows = Need(Get("nrows"), "nrows");
        Grid.CheckSize(file, columns, rows);
        var width = Need(Get("cellsize") ?? Get("dx"), "cellsize");
        var height = Need(Get("cellsize") ?? Get("dy"), "cellsize");
        var left = Need(Get("xllcorner") ?? Get("xllcenter") - (width / 2), "xllcorner");
        var bottom = Need(Get("yllcorner") ?? Get("yllcenter") - (height / 2), "yllcorner");
        return new Grid((int)columns, (int)rows, left, bottom + ((int)rows * height), width, height);
    }

    // ArcGIS writes decimal commas where Windows does, and R writes NA.
    private static double? Number(ReadOnlySpan<byte> word)
    {
        if (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        var text = word.Length > 100 ? "" : Encoding.UTF8.GetString(word).Replace(',', '.');
        if (text is "NA" or "*" or "-nan")
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) ? number : null;
    }

    private static ReadOnlySpan<byte> Next(scoped ref ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\r\n\u001A"u8);
        var length = text.IndexOfAny(" \t\r\n\u001A"u8) is >= 0 and var end ? end : text.Length;
        var word = text[..length];
        text = text[length..];
        return word;
    }
}
