using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using static Foothold.Formats.Gis.ShapeRecords;

namespace Foothold.Formats.Gis;

/// <summary>Reads a shapefile with its attributes (.dbf), coordinate system (.prj) and encoding (.cpg).</summary>
internal static class ShapefileLayer
{
    private const string Format = ShapeRecords.Format;

    /// <param name="sidecar">Loads the file of the same name with another extension, if there is one.</param>
    public static TableLayout Of(SourceFile shapes, Func<string, SourceFile?> sidecar, Encoding? encoding)
    {
        var attributes = sidecar("dbf")
            ?? throw new InputException(
                shapes.Name,
                null,
                "The shapefile's .dbf is missing.",
                "Keep the .shp, .dbf and .prj files together, with one name."
            );
        string? Text(string extension) =>
            sidecar(extension) is { Bytes.Length: > 0 } file
                ? Encoding.UTF8.GetString(TextEncodings.AsUtf8(file).Span).Trim()
                : null;
        encoding ??= Text("cpg") is { } name ? NamedEncoding(name, attributes) : null;
        var rows =
            attributes.Bytes.Length < 32 ? -1 : BinaryPrimitives.ReadInt32LittleEndian(attributes.Bytes.AsSpan(4));
        if (!ShapeRecords.AreInOrder(shapes, rows) && sidecar("shx") is { } index)
        {
            shapes = shapes.Parse(Format, () => ShapeRecords.Repacked(shapes, index));
        }

        var count = shapes.Parse(Format, () => ShapeRecords.In(shapes).Count);
        if (rows != count)
        {
            throw new InputException(
                shapes.Name,
                null,
                $"The shapefile has {Phrases.Count(count, "shape")}, and its .dbf has another number of rows.",
                "If it was edited, keep its .shx beside it. Otherwise copy or export it again."
            );
        }

        return new TableLayout(shapes.Name, "shapefile", () =>
            new TypedRows(shapes, Format, Rows(shapes, attributes, encoding), 0)
        )
        {
            HasShapes = true,
            Crs = Text("prj"),
        };
    }

    private static Encoding? NamedEncoding(string name, SourceFile attributes)
    {
        // Esri's words for "that of this computer" or "see the .dbf" name none, and plain letters need none.
        var isOpen = name.ToUpperInvariant() is "SYSTEM" or "ANSI" or "OEM" or ['L', 'D', 'I', 'D', ..];
        return TextEncodings.Named(name)
            ?? (
                isOpen || Ascii.IsValid(RowsOf(attributes))
                    ? null
                    : throw new InputException(
                        attributes.Name,
                        null,
                        $"Its .cpg names an encoding, {Phrases.Quote(name)}, that is not known.",
                        "Set \"encoding\" on the table, such as \"windows-1250\"."
                    )
            );
    }

    private static ReadOnlySpan<byte> RowsOf(SourceFile attributes) =>
        attributes.Bytes is [_, _, _, _, _, _, _, _, var low, var high, ..]
            ? attributes.Bytes.AsSpan(Math.Min(attributes.Bytes.Length, low + (high << 8)))
            : [];

    // The library takes the rings' order and winding on trust, so a faulty polygon is put together again from them.
    private static Geometry Mended(Geometry shape, ReadOnlySpan<byte> record)
    {
        var parts = shape is IPolygonal && !shape.IsEmpty ? (int)At(record, 36) : 0;
        if (parts is < 2 or > ShapeRepair.MostRings || shape.IsValid)
        {
            return shape;
        }

        var numbers = MemoryMarshal.Cast<byte, double>(record[(44 + (4 * parts))..]);
        List<LinearRing> rings = [];
        for (var part = 0; part < parts; part++)
        {
            var corners = new CoordinateList();
            var end = part + 1 < parts ? At(record, 48 + (4 * part)) : At(record, 40);
            for (var point = (int)At(record, 44 + (4 * part)); point < end; point++)
            {
                corners.Add(new Coordinate(numbers[2 * point], numbers[(2 * point) + 1]));
            }

            corners.CloseRing();
            rings.AddRange(corners.Count < 4 ? [] : [new LinearRing([.. corners])]);
        }

        return ShapeRepair.FromRings(rings);
    }

    private static IEnumerable<TypedRow> Rows(SourceFile shapes, SourceFile attributes, Encoding? encoding)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // With no .cpg, the language byte of the .dbf names the code page; if it too is silent, the text shows whether
        // it is UTF-8.
        var text = RowsOf(attributes);
        var namesCodePage = attributes.Bytes[29] != 0;
        if (encoding is null && !namesCodePage)
        {
            encoding = System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : TextEncodings.Western;
        }

        var options = new ShapefileReaderOptions
        {
            Encoding = encoding,
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
        };
        using var reader = Shapefile.OpenRead(shapes.Open(), attributes.Open(), options);
        yield return new TypedRow([.. reader.Fields.Select(field => field.Name)]);
        var records = ShapeRecords.In(shapes);
        for (var row = 0; reader.Read(out var deleted); row++)
        {
            if (!deleted)
            {
                var shape = Mended(reader.Geometry, shapes.Bytes.AsSpan(records[row]));
                yield return new TypedRow([.. reader.Fields.Select(field => field.Value)], shape);
            }
        }
    }
}
