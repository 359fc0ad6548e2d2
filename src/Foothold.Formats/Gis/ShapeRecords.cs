using System.Buffers.Binary;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Gis;

/// <summary>The records of a .shp file. Each has a number and a length, with lengths in words of two bytes.</summary>
internal static class ShapeRecords
{
    public const string Format = "a shapefile";
    private const int HeaderBytes = 100;
    private const int RecordHeaderBytes = 8;
    private const int LengthOfFile = 24;

    /// <summary>Checks the sizes that records declare, as the library allocates and loops by them.</summary>
    public static List<Range> In(SourceFile file)
    {
        List<Range> records = [];
        for (var at = HeaderBytes; at != file.Bytes.Length; at = records[^1].End.Value)
        {
            var record = RecordAt(file, at)[RecordHeaderBytes..];
            Limits.CheckFeature(file, record.Length);
            if (!IsSound(record))
            {
                throw file.Damaged(Format, $"the sizes in shape {records.Count + 1} do not add up");
            }

            records.Add((at + RecordHeaderBytes)..(at + RecordHeaderBytes + record.Length));
        }

        return records;
    }

    /// <summary>Whether the file is just so many records, one after another and numbered from 1.</summary>
    public static bool AreInOrder(SourceFile file, int count)
    {
        var (at, number) = ((long)HeaderBytes, 0);
        while (at <= file.Bytes.Length - RecordHeaderBytes && HighFirst(file, (int)at) == ++number)
        {
            at += RecordHeaderBytes + (2L * (uint)HighFirst(file, (int)at + 4));
        }

        return at == file.Bytes.Length && number == count;
    }

    /// <summary>
    /// With only the records that the index points to. An editor writes a shape that has grown at the end of the file,
    /// and leaves a gap after one that has shrunk.
    /// </summary>
    public static SourceFile Repacked(SourceFile file, SourceFile index)
    {
        var packed = new MemoryStream();
        packed.Write(file.Bytes.AsSpan(0, HeaderBytes));
        for (var entry = HeaderBytes; entry <= index.Bytes.Length - RecordHeaderBytes; entry += RecordHeaderBytes)
        {
            var start = (int)packed.Length;
            packed.Write(RecordAt(file, checked(2 * HighFirst(index, entry))));
            if (packed.Length > file.Bytes.Length)
            {
                throw file.Damaged(Format, "its .shx belongs to another file");
            }

            var number = ((entry - HeaderBytes) / RecordHeaderBytes) + 1;
            BinaryPrimitives.WriteInt32BigEndian(packed.GetBuffer().AsSpan(start), number);
        }

        var bytes = packed.ToArray();
        BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(LengthOfFile), bytes.Length / 2);
        return file with { Bytes = bytes };
    }

    /// <summary>A count within a record.</summary>
    public static long At(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

    private static int HighFirst(SourceFile file, int at) => BinaryPrimitives.ReadInt32BigEndian(file.Bytes.AsSpan(at));

    // With its header.
    private static ReadOnlySpan<byte> RecordAt(SourceFile file, int at)
    {
        var length =
            at >= HeaderBytes && at <= file.Bytes.Length - RecordHeaderBytes ? 2L * HighFirst(file, at + 4) : -1;
        return length >= 0 && length <= file.Bytes.Length - at - RecordHeaderBytes
            ? file.Bytes.AsSpan(at, RecordHeaderBytes + (int)length)
            : throw file.Damaged(Format, "it is cut short, or was edited and lacks its own .shx");
    }

    private static bool IsSound(ReadOnlySpan<byte> record)
    {
        const int PolyLine = 3,
            Polygon = 5,
            MultiPoint = 8;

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
}
