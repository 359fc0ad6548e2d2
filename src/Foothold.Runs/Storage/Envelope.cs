using System.Buffers.Binary;
using System.IO.Hashing;

namespace Foothold.Runs.Storage;

/// <summary>
/// Wraps working files and cascades: "FHLD", a format version and a CRC-32 of the content, each four bytes,
/// little-endian.
/// </summary>
internal static class Envelope
{
    private const int Version = 1;
    private const int HeaderBytes = 12;

    private static ReadOnlySpan<byte> Magic => "FHLD"u8;

    /// <summary>Writes a file unless it exists, and says whether it did.</summary>
    public static bool CreateSealed(this IRunStore store, string name, byte[] content)
    {
        var bytes = new byte[HeaderBytes + content.Length];
        Magic.CopyTo(bytes);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), Version);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(8), Crc32.HashToUInt32(content));
        content.CopyTo(bytes, HeaderBytes);
        return store.Create(name, bytes);
    }

    /// <summary>A file's content, or null if there is no such file.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, or from a later release.</exception>
    public static byte[]? ReadSealed(this IRunStore store, string name)
    {
        if (store.Read(name) is not { } bytes)
        {
            return null;
        }

        if (!IsWhole(bytes))
        {
            throw new InvalidDataException(
                $"The run's file {name} is corrupt: its checksum does not match. Start the run again."
            );
        }

        var version = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(4));
        return version == Version
            ? bytes[HeaderBytes..]
            : throw new InvalidDataException(
                $"The run's file {name} is in format {version}, and this release reads format {Version}. "
                    + "Upgrade Foothold."
            );
    }

    public static bool IsDamaged(this IRunStore store, string name) => store.Read(name) is { } bytes && !IsWhole(bytes);

    /// <exception cref="InvalidDataException">The file is missing or damaged.</exception>
    public static byte[] RequireSealed(this IRunStore store, string name) =>
        store.ReadSealed(name)
        ?? throw new InvalidDataException($"The run's file {name} is missing. Start the run again.");

    private static bool IsWhole(byte[] bytes) =>
        bytes.Length >= HeaderBytes
        && bytes.AsSpan().StartsWith(Magic)
        && BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8)) == Crc32.HashToUInt32(bytes.AsSpan(HeaderBytes));
}
