using Foothold.Formats.Gis;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

internal sealed class GeoPackageFormat : ITableFormat
{
    public TableLayout? Recognise(TableFile table)
    {
        if (!table.File.StartsWith("SQLite format 3"u8))
        {
            return null;
        }

        var edits = table.Sidecar(Path.GetExtension(table.File.Name).Trim('.', ')') + "-wal");
        if (edits is { Bytes.Length: > 0 })
        {
            table.Log.Understood.Add(
                $"{table.File.Name} is open in another program, and was read with the edits saved in {edits.Name}."
            );
        }

        return GeoPackage.Layer(table.File, edits, names => table.Choose("layer", names));
    }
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

internal sealed class KmlFormat : ITableFormat
{
    public TableLayout? Recognise(TableFile table) =>
        DelimitedFormat.StartOf(table) is ['<', ..] start && start.Contains("<kml", StringComparison.Ordinal)
            ? KmlLayer.Of(table.File)
            : null;
}
