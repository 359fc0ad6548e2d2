using System.Buffers.Binary;
using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace Foothold.Formats.Gis;

/// <summary>Reads a shapefile with its attributes (.dbf), coordinate system (.prj) and encoding (.cpg).</summary>
internal static class ShapefileLayer
{
    private const string Format = "a shapefile";
    private const int HeaderBytes = 100;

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
        encoding ??= Text("cpg") is { } name ? TextEncodings.Named(name) : null;
        var count = shapes.Parse(Format, () => CountShapes(shapes));
        if (attributes.Bytes.Length < 32 || BinaryPrimitives.ReadInt32LittleEndian(attributes.Bytes.AsSpan(4)) != count)
        {
            throw shapes.Damaged(
                Format,
                $"it has {Phrases.Count(count, "shape")}, and its .dbf has another number of rows"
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

    /// <summary>
    /// Checks the sizes that records declare, since the library allocates and loops as far as they say.
    /// </summary>
    private static int CountShapes(SourceFile file)
    {
        var count = 0;
        for (var rest = file.Bytes.AsSpan(HeaderBytes); !rest.IsEmpty; count++)
        {
            var record = rest.Slice(8, checked(2 * BinaryPrimitives.ReadInt32BigEndian(rest[4..])));
            Limits.CheckFeature(file, record.Length);
            rest = IsSound(record)
                ? rest[(8 + record.Length)..]
                : throw file.Damaged(Format, $"the sizes in shape {count + 1} do not add up");
        }

        return count;
    }

    private static bool IsSound(ReadOnlySpan<byte> record)
    {
        const int PolyLine = 3,
            Polygon = 5,
            MultiPoint = 8;
        static long At(ReadOnlySpan<byte> bytes, int offset) =>
            BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

        // The tens say whether there are heights and measures as well.
        var type = At(record, 0) % 10;
        if (type is not (PolyLine or Polygon))
        {
            return type != MultiPoint || 16 * At(record, 36) <= record.Length;
        }

        var parts = At(record, 36);
        var points = At(record, 40);
        var sound = (4 * parts) + (16 * points) <= record.Length;
        for (var (part, start) = (0, 0L); sound && part < parts; part++)
        {
            var next = At(record, 44 + (4 * part));
            sound = next >= start && next <= points;
            start = next;
        }

        return sound;
    }

    private static IEnumerable<TypedRow> Rows(SourceFile shapes, SourceFile attributes, Encoding? encoding)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

        // With no .cpg, the language byte of the .dbf names the code page; if it too is silent, the text shows whether
        // it is UTF-8.
        var text = attributes.Bytes.AsSpan(BinaryPrimitives.ReadUInt16LittleEndian(attributes.Bytes.AsSpan(8)));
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
        while (reader.Read(out var deleted))
        {
            if (!deleted)
            {
                yield return new TypedRow([.. reader.Fields.Select(field => field.Value)], reader.Geometry);
            }
        }
    }
}
