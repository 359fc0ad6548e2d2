using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Foothold.Formats.Inputs;

/// <summary>Unpacks gzip and zip files in memory, within the size limit.</summary>
internal static class Archives
{
    private const string Zip = "a zip file";

    // Bytes. A gzip file that claims more is measured first, so that an oversized one takes no memory.
    private const int MostTrusted = 32 << 20;

    public static bool IsZip(SourceFile file) => file.StartsWith([(byte)'P', (byte)'K', 3, 4]);

    /// <summary>The contents of a gzip file; any other file as it is.</summary>
    public static SourceFile Gunzip(SourceFile file) =>
        !file.StartsWith([0x1F, 0x8B]) ? file : file.Parse("a gzip file", () =>
            {
                // GZipStream accepts a file that was cut short. A whole one ends with the checksum and length of its
                // last part.
                var last = BinaryPrimitives.ReadUInt32LittleEndian(file.Bytes.AsSpan(^4));
                var bytes = last <= MostTrusted ? Inflate(file, (int)last) : null;
                bytes ??= Inflate(file, Measure(file)) ?? [];
                return
                    last <= bytes.Length
                    && Crc32.HashToUInt32(bytes.AsSpan(^(int)last))
                        == BinaryPrimitives.ReadUInt32LittleEndian(file.Bytes.AsSpan(^8))
                    ? file with
                    {
                        Bytes = bytes,
                    }
                    : throw file.Damaged("a gzip file", "it ends too early");
            });

    /// <summary>The files in a zip, without those that macOS adds.</summary>
    public static List<string> Members(SourceFile zip) => zip.Parse(Zip, () =>
        {
            using var archive = new ZipArchive(zip.Open());
            CheckSize(zip, archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, int.MaxValue)));
            return archive
                .Entries.Where(entry => entry.Name.Length > 0 && entry.Name[0] != '.')
                .Select(entry => entry.FullName)
                .ToList();
        });

    public static SourceFile? Member(SourceFile zip, string name) => zip.Parse(Zip, () =>
        {
            using var archive = new ZipArchive(zip.Open());
            if (
                archive.Entries.FirstOrDefault(e => e.FullName.Equals(name, StringComparison.OrdinalIgnoreCase))
                is not { } entry
            )
            {
                return null;
            }

            CheckSize(zip, entry.Length);
            var bytes = new byte[entry.Length];
            using var stream = entry.Open();
            stream.ReadExactly(bytes);
            return Crc32.HashToUInt32(bytes) == entry.Crc32
                ? new SourceFile($"{zip.Name} ({Phrases.Safe(name)})", bytes)
                : throw zip.Damaged(Zip, $"the checksum of {name} is wrong");
        });

    // Null if the contents have another length.
    private static byte[]? Inflate(SourceFile file, int length)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(length);
        using var stream = new GZipStream(file.Open(), CompressionMode.Decompress);
        var read = stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false);
        return read == length && stream.ReadByte() < 0 ? bytes : null;
    }

    private static int Measure(SourceFile file)
    {
        using var stream = new GZipStream(file.Open(), CompressionMode.Decompress);
        var buffer = new byte[1 << 16];
        var length = 0;
        while (stream.Read(buffer) is > 0 and var read)
        {
            length += read;
            CheckSize(file, length);
        }

        return length;
    }

    private static void CheckSize(SourceFile file, long unpacked)
    {
        if (unpacked > Limits.FileBytes)
        {
            throw Limits.Exceeded(
                file.Name,
                $"{Limits.FileBytes / Limits.Megabyte} MB when unpacked",
                "Leave out what is not needed."
            );
        }
    }
}
