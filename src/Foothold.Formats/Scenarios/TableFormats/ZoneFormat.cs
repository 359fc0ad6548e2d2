using Foothold.Formats.Inputs;
using Foothold.Formats.Rasters;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>
/// A raster in the place of a layer: the cells with one number are a shape, and the number is its id.
/// </summary>
internal sealed class ZoneFormat : ITableFormat
{
    /// <summary>The one heading. A scenario that names it says that the numbers are ids, however they lie.</summary>
    private const string Heading = "patch";

    public TableLayout? Recognise(TableFile table)
    {
        if (!RasterFile.IsRaster(table.File))
        {
            return null;
        }

        var spec = table.Spec;
        var raster = RasterFile.Read(table.File, table.Sidecar, spec.Layer);
        if (!spec.Columns.ContainsKey("id") && !Zones.AreNumberedPatches(raster))
        {
            var column = spec.Key == "occupied" ? "occupied" : "cost";
            throw new InputException(
                raster.File,
                null,
                "This is a raster, and its cells do not look like numbered patches.",
                $"Give it as a column: \"patches\": {{\"rasters\": {{\"{column}\": {Phrases.Quote(spec.Path)}}}}}. "
                    + $"If the numbers are ids after all, add \"columns\": {{\"id\": \"{Heading}\"}}."
            );
        }

        List<TypedRow> rows =
        [
            new([Heading]),
            .. Zones.Outlines(raster).Select(zone => new TypedRow([zone.Number], zone.Outline)),
        ];
        return new TableLayout(raster.File, "raster of numbered patches", () =>
            new TypedRows(table.File, "a raster", rows, 0)
        )
        {
            HasShapes = true,
            Crs = raster.Grid.System,
        };
    }
}
