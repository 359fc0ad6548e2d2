using Foothold.Formats.Gis;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

internal sealed class GeoPackageFormat : ITableFormat
{
    public TableLayout? Recognise(TableFile table) =>
        table.File.StartsWith("SQLite format 3"u8)
            ? GeoPackage.Layer(table.File, names => table.Choose("layer", names))
            : null;
}

internal sealed class ShapefileFormat : ITableFormat
{
    public TableLayout? Recognise(TableFile table) =>
        table.File.StartsWith([0, 0, 0x27, 0x0A])
            ? ShapefileLayer.Of(table.File, table.Sidecar, table.Spec.Encoding)
            : null;
}

internal sealed class GeoJsonFormat : ITableFormat
{
    public TableLayout? Recognise(TableFile table) =>
        DelimitedFormat.StartOf(table).StartsWith('{') ? GeoJsonLayer.Of(table.File) : null;
}
