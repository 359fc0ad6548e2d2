using Foothold.Formats.Rasters;
using Foothold.Formats.Tests.Gis;
using static System.FormattableString;

namespace Foothold.Formats.Tests.Gdal;

/// <summary>Has GDAL write a raster of random type and layout, with any way to mark cells that have no data.</summary>
internal sealed class RandomRaster
{
    private static readonly (string Type, int? Bits, double Highest, double[] NoData)[] Types =
    [
        ("Byte", null, 200, [0, 255]),
        ("Byte", 4, 14, [0, 15]),
        ("UInt16", null, 60_000, [0, 65_535]),
        ("UInt16", 12, 4000, [0, 4095]),
        ("Int16", null, 30_000, [-32_768, -9999, 32_767]),
        ("UInt32", null, 4e9, [0, uint.MaxValue]),
        ("UInt32", 24, 1.6e7, [0]),
        ("UInt32", 20, 1e6, [0]),
        ("Int32", null, 2e9, [int.MinValue, -1]),
        ("Float32", null, 1e6, [-9999, -9999.9, float.MinValue, -3.4e38, float.MaxValue, 1e20, double.NaN]),
        ("Float32", 16, 1000, [-1, double.NaN]),
        ("Float64", null, 1e9, [-9999, -3.4e38, -1.7e308, double.NaN]),
    ];

    private readonly GdalFolder gdal;
    private readonly Random random;
    private readonly List<string> options = [];

    public RandomRaster(GdalFolder gdal, Random random, Site site, Grid grid)
    {
        (this.gdal, this.random) = (gdal, random);
        var (type, bits, highest, noData) = random.Pick(Types);
        var gaps = random.Pick("none", "value", "value", "inner mask", "outer mask", "alpha");
        var isText = bits is null && gaps is "none" or "value" && random.Next(4) == 0;
        File = isText ? "cost.asc" : "cost.tif";
        var marker = gaps == "value" ? random.Pick(noData) : 0;
        WriteSource(grid, type, highest, gaps == "none" ? null : marker);
        MarkGaps(gaps, marker);
        if (random.Next(4) == 0)
        {
            Add($"-a_scale {random.Pick("0.01", "2.5")} -a_offset {random.Pick("0", "10")}");
        }

        if (isText)
        {
            Add("-of AAIGrid");
        }
        else
        {
            ChooseLayout(type, bits);
        }

        // GDAL cannot find longitudes for a file of its own that has grads in Esri's words.
        if (!isText && site.System != "EPSG:4807" && random.Next(4) == 0)
        {
            Add("-co GEOTIFF_KEYS_FLAVOR=ESRI_PE");
        }

        gdal.Run($"gdal_translate -q -a_srs {site.System} {options} source.vrt {File}");
        if (!isText && random.Next(4) == 0)
        {
            gdal.Run($"gdaladdo -q {File} 2");
        }
    }

    public string File { get; }

    /// <summary>GDAL's own mask heeds an alpha band only if that has 8 or 16 bits.</summary>
    public string MaskBand { get; private set; } = "mask";

    private void Add(string words) => options.AddRange(words.Split(' '));

    private void MarkGaps(string gaps, double marker)
    {
        Add("-b 1");
        Add(
            gaps switch
            {
                "value" => Invariant($"-a_nodata {marker}"),
                "inner mask" => "-mask 2 --config GDAL_TIFF_INTERNAL_MASK YES",
                "outer mask" => "-mask 2 --config GDAL_TIFF_INTERNAL_MASK NO",
                "alpha" => "-b 2 -colorinterp gray,alpha -co ALPHA=YES",
                _ => "-a_nodata none",
            }
        );
        MaskBand = gaps == "alpha" ? "2" : "mask";
    }

    private void ChooseLayout(string type, int? bits)
    {
        var compression = random.Pick("NONE", "LZW", "DEFLATE", "ZSTD", "PACKBITS");
        Add($"-co COMPRESS={compression} -co INTERLEAVE={random.Pick("PIXEL", "BAND")}");
        Add(
            random.Pick(
                "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16",
                "-co BLOCKYSIZE=3",
                $"-co SPARSE_OK={bits is null}"
            )
        );
        Add(random.Pick("-co ENDIANNESS=LITTLE", "-co ENDIANNESS=BIG", "-co BIGTIFF=YES"));
        Add($"-mo AREA_OR_POINT={random.Pick("Area", "Area", "Point")}");

        // The plainer the profile, the more goes into the .aux.xml.
        Add(
            random.Pick(
                "-co PROFILE=GDALGeoTIFF",
                "-co GEOTIFF_VERSION=1.1",
                "-co PROFILE=GeoTIFF",
                "-co PROFILE=BASELINE",
                "-co PROFILE=BASELINE -co TFW=YES"
            )
        );
        if (bits is not null)
        {
            Add($"-co NBITS={bits}");
        }
        else if (compression is not ("NONE" or "PACKBITS"))
        {
            Add($"-co PREDICTOR={random.Next(1, type.StartsWith('F') ? 4 : 3)}");
        }
    }

    // Two bands of doubles, the values and the mask, that GDAL converts to the type.
    private void WriteSource(Grid grid, string type, double highest, double? marker)
    {
        bool[] hasData =
        [
            .. Enumerable.Range(0, grid.Cells).Select(cell => marker is null || cell < 2 || random.Next(5) > 0),
        ];
        gdal.Write("1.raw", [.. hasData.Select(has => has ? 1 + (random.NextDouble() * (highest - 1)) : marker ?? 0)]);
        gdal.Write("2.raw", [.. hasData.Select(has => has ? 15.0 : 0)]);
        string Band(int band) =>
            $"""
                <VRTRasterBand dataType="Float64" band="{band}" subClass="VRTRawRasterBand">
                  <SourceFilename relativeToVRT="1">{band}.raw</SourceFilename>
                </VRTRasterBand>
                """;
        var transform = Invariant($"{grid.Left}, {grid.CellWidth}, 0, {grid.Top}, 0, {-grid.CellHeight}");
        gdal.Write(
            "source.vrt",
            $"""
            <VRTDataset rasterXSize="{grid.Columns}" rasterYSize="{grid.Rows}">
              <GeoTransform>{transform}</GeoTransform>{Band(1)}{Band(2)}
            </VRTDataset>
            """
        );
        Add($"-ot {type}");
    }
}
