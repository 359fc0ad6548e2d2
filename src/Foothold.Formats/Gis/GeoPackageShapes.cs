using System.Buffers.Binary;
using Foothold.Formats.Inputs;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace Foothold.Formats.Gis;

/// <summary>A GeoPackage's shapes: a header, an envelope of one of five sizes, and then well-known binary.</summary>
internal sealed class GeoPackageShapes
{
    private const int HeaderBytes = 8;

    // A collection of surfaces, a surface, its rings and their pieces.
    private const int Deepest = 4;

    private readonly SourceFile file;
    private readonly byte[] bytes;
    private int at;
    private bool isHighFirst;

    private GeoPackageShapes(SourceFile file, byte[] bytes) => (this.file, this.bytes) = (file, bytes);

    private enum Kind
    {
        LineString = 2,
        Polygon = 3,
        MultiPolygon = 6,
        Collection = 7,
        CompoundCurve = 9,
        CurvePolygon = 10,
        MultiSurface = 12,
    }

    public static Geometry? Read(SourceFile file, byte[] blob)
    {
        const int IsEmpty = 0x10;
        if ((blob[3] & IsEmpty) != 0)
        {
            return null;
        }

        var envelopeBytes = ((blob[3] >> 1) & 7) switch
        {
            0 => 0,
            1 => 32,
            4 => 64,
            _ => 48,
        };
        var shapes = new GeoPackageShapes(file, blob[(HeaderBytes + envelopeBytes)..]);

        // The library knows no surfaces, and collections can nest deeply enough to overflow its stack.
        if (shapes.Begin().Kind <= Kind.MultiPolygon)
        {
            return new WKBReader().Read(shapes.bytes);
        }

        shapes.at = 0;
        return new MultiPolygon([.. shapes.Polygons(depth: 1)]);
    }

    public static byte[] Write(Geometry shape, int system)
    {
        const byte LowFirstWithEnvelope = 0b11;
        var box = shape.EnvelopeInternal;
        using var blob = new MemoryStream();
        using var writer = new BinaryWriter(blob);
        writer.Write([(byte)'G', (byte)'P', 0, LowFirstWithEnvelope]);
        writer.Write(system);
        Array.ForEach([box.MinX, box.MaxX, box.MinY, box.MaxY], writer.Write);
        writer.Write(new WKBWriter().Write(shape));
        return blob.ToArray();
    }

    // ArcGIS writes plain polygons as surfaces, whose rings may be made of several lines.
    private List<Polygon> Polygons(int depth)
    {
        var (kind, dimensions) = Begin();
        if (kind is Kind.MultiPolygon or Kind.MultiSurface or Kind.Collection && depth < Deepest)
        {
            return [.. Each(() => Polygons(depth + 1)).SelectMany(polygons => polygons)];
        }

        var rings = kind switch
        {
            Kind.Polygon => Each(() => new LinearRing(Corners(dimensions))),
            Kind.CurvePolygon => Each(() => new LinearRing(Line(depth + 1))),
            _ => throw Unreadable(),
        };
        return rings.Count == 0 ? [] : [new Polygon(rings[0], [.. rings.Skip(1)])];
    }

    private Coordinate[] Line(int depth) =>
        Begin() switch
        {
            (Kind.LineString, var dimensions) => Corners(dimensions),
            (Kind.CompoundCurve, _) when depth <= Deepest => [.. Each(() => Line(depth + 1)).SelectMany(line => line)],
            _ => throw Unreadable(),
        };

    private Coordinate[] Corners(int dimensions) =>
        [
            .. Each(() =>
            {
                var corner = new Coordinate(Number(), Number());
                at += sizeof(double) * (dimensions - 2);
                return corner;
            }),
        ];

    // The thousands of the type say whether there are heights, measures or both.
    private (Kind Kind, int Dimensions) Begin()
    {
        isHighFirst = bytes[at++] == 0;
        var (extras, kind) = Math.DivRem(Whole() & 0xFFFF, 1000);
        return ((Kind)kind, 2 + ((extras + 1) / 2));
    }

    private List<T> Each<T>(Func<T> read)
    {
        List<T> items = [];
        for (var count = Whole(); count > 0; count--)
        {
            items.Add(read());
        }

        return items;
    }

    private int Whole()
    {
        var span = bytes.AsSpan(at);
        at += sizeof(int);
        return isHighFirst ? BinaryPrimitives.ReadInt32BigEndian(span) : BinaryPrimitives.ReadInt32LittleEndian(span);
    }

    private double Number()
    {
        var span = bytes.AsSpan(at);
        at += sizeof(double);
        return isHighFirst ? BinaryPrimitives.ReadDoubleBigEndian(span) : BinaryPrimitives.ReadDoubleLittleEndian(span);
    }

    private InputException Unreadable() =>
        new(
            file.Name,
            null,
            "The layer holds curves or mixed collections.",
            $"Convert it: ogr2ogr -nlt MULTIPOLYGON converted.gpkg {Phrases.Quote(file.Name)}"
        );
}
