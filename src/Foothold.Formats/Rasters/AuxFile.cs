using System.Xml.Linq;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>
/// The .aux.xml beside a raster, in which GDAL, QGIS and ArcGIS keep what was set after the raster was written.
/// </summary>
/// <param name="Transform">GDAL's six numbers: x, its steps by column and by row, and the same for y.</param>
/// <param name="Bands">By their number from 1.</param>
internal sealed record AuxFile(string? System, double[]? Transform, ILookup<int?, Band> Bands)
{
    /// <param name="file">Null if there is none.</param>
    public static AuxFile Read(SourceFile? file) =>
        file is not { Bytes.Length: > 0 }
            ? From(new XElement("none"))
            : file.Parse("a raster's .aux.xml", () =>
                From(
                    XmlFiles.Load(
                        file with
                        {
                            Bytes = TextEncodings.AsUtf8(file).ToArray(),
                        },
                        "Delete it, if it holds only statistics."
                    )
                )
            );

    /// <param name="place">From 0.</param>
    public Band this[int place] => Bands[place + 1].FirstOrDefault() ?? new();

    private static AuxFile From(XElement root)
    {
        var ofArcGis = root.Descendants("GeodataXform").Elements("SpatialReference").Elements("WKT").FirstOrDefault();
        var transform = Text(root.Element("GeoTransform"))?.Split(',').Select(text => Band.Number(text) ?? 0).ToArray();
        return new AuxFile(
            Text(root.Element("SRS")) ?? Text(ofArcGis),
            transform is { Length: 6 } ? transform : null,
            root.Elements("PAMRasterBand").ToLookup(band => (int?)band.Attribute("band"), BandOf)
        );
    }

    private static Band BandOf(XElement band)
    {
        double? Number(string name) => Band.Number(Text(band.Element(name)));

        return new Band(Text(band.Element("Description")), Number("NoDataValue"), Number("Scale"), Number("Offset"))
        {
            IsAlpha = Text(band.Element("ColorInterp")) == "Alpha",
        };
    }

    private static string? Text(XElement? element) => element?.Value.Trim() is { Length: > 0 } text ? text : null;
}
