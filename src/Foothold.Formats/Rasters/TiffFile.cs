using System.Buffers.Binary;
using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>A TIFF's directory of tags, through LibTiff.NET.</summary>
internal sealed class TiffFile : IDisposable
{
    public const string Format = "a GeoTIFF";
    public const int MostDirectories = 100;

    static TiffFile() => Tiff.SetErrorHandler(new Silence());

    private TiffFile(Tiff tiff) => Tiff = tiff;

    public Tiff Tiff { get; }

    /// <exception cref="InputException">The file is damaged, or past a limit.</exception>
    public static TiffFile Open(SourceFile file)
    {
        CheckClaims(file);
        if (file.StartsWith([0x4D, 0x4D, 0, 43]))
        {
            throw new InputException(
                file.Name,
                null,
                "A BigTIFF with its high bytes first is not read.",
                $"Convert it: gdal_translate {Phrases.Quote(file.Name)} converted.tif"
            );
        }

        // With "c", the strips stay as the file has them.
        return new(
            Tiff.ClientOpen(file.Name, "rc", file.Open(), new TiffStream())
                ?? throw file.Damaged(Format, "its directory is broken")
        );
    }

    public static TiffFile Create(Stream stream) => new(Tiff.ClientOpen("plan.tif", "wl", stream, new TiffStream()));

    public int? Whole(TiffTag tag) => Tiff.GetField(tag) is [.., var value] ? value.ToInt() : null;

    /// <summary>A tag that the library does not know comes as a count and an array.</summary>
    public double[]? Doubles(TiffTag tag) => Tiff.GetField(tag) is [_, var values] ? values.ToDoubleArray() : null;

    public ushort[]? Shorts(TiffTag tag) => Tiff.GetField(tag) is [_, var values] ? values.ToUShortArray() : null;

    public string? Text(TiffTag tag) =>
        Tiff.GetField(tag) is [.., var value]
            ? System.Text.Encoding.UTF8.GetString(value.GetBytes()).TrimEnd('\0')
            : null;

    /// <summary>The band that says how far each cell can be seen through, from 0; null if there is none.</summary>
    public int? AlphaBand(int bands)
    {
        var extras = Tiff.GetField(TiffTag.EXTRASAMPLES) is [_, var kinds] ? kinds.ToShortArray() ?? [] : [];
        var extra = Array.FindIndex(extras, kind =>
            (ExtraSample)kind is ExtraSample.ASSOCALPHA or ExtraSample.UNASSALPHA
        );
        return extra < 0 ? null : bands - extras.Length + extra;
    }

    /// <summary>Writes a tag that the library does not know.</summary>
    public void Set(TiffTag tag, TiffType type, Array values)
    {
        Tiff.MergeFieldInfo([new TiffFieldInfo(tag, -1, -1, type, FieldBit.Custom, true, true, $"{tag}")], 1);
        Tiff.SetField(tag, values.Length, values);
    }

    public void Set(TiffTag tag, string text) =>
        Set(tag, TiffType.ASCII, System.Text.Encoding.UTF8.GetBytes(text + '\0'));

    public void Dispose() => Tiff.Dispose();

    /// <summary>The library takes as much memory as the directories claim, so their sizes are checked first.</summary>
    private static void CheckClaims(SourceFile file)
    {
        var size = file.Bytes[2] + file.Bytes[3] == 43 ? 8 : 4;
        var counter = size == 8 ? 8 : 2;
        var at = Read(size, size);
        for (var directory = 0; at != 0 && directory < MostDirectories; directory++)
        {
            var entries = Read(at, counter);
            Dictionary<TiffTag, long> tags = [];
            for (at += counter; entries-- > 0; at += 4 + (2 * size))
            {
                var isShort = Read(at + 2, 2) == (int)TiffType.SHORT;
                var tag = (TiffTag)Read(at, 2);
                if (Read(at + 4, size) > file.Bytes.Length || !tags.TryAdd(tag, Read(at + 4 + size, isShort ? 2 : 4)))
                {
                    throw file.Damaged(Format, "its directory is broken");
                }
            }

            CheckImage(file, tags);
            at = Read(at, size);
        }

        long Read(long offset, int length)
        {
            if (offset < 0 || offset > file.Bytes.Length - length)
            {
                throw file.Damaged(Format, "it is cut short");
            }

            Span<byte> bytes = stackalloc byte[8];
            file.Bytes.AsSpan((int)offset, length).CopyTo(bytes);
            if (file.Bytes[0] == 'M')
            {
                bytes[..length].Reverse();
            }

            return (long)Math.Min(BinaryPrimitives.ReadUInt64LittleEndian(bytes), uint.MaxValue);
        }
    }

    private static void CheckImage(SourceFile file, Dictionary<TiffTag, long> tags)
    {
        double columns = tags.GetValueOrDefault(TiffTag.IMAGEWIDTH);
        double rows = tags.GetValueOrDefault(TiffTag.IMAGELENGTH);
        Grid.CheckSize(file, columns, rows);
        var across = Math.Ceiling(columns / tags.GetValueOrDefault(TiffTag.TILEWIDTH, (long)columns));
        var down = Math.Ceiling(
            rows / tags.GetValueOrDefault(TiffTag.TILELENGTH, tags.GetValueOrDefault(TiffTag.ROWSPERSTRIP, (long)rows))
        );
        var isPlanar = tags.GetValueOrDefault(TiffTag.PLANARCONFIG) == (long)PlanarConfig.SEPARATE;
        var planes = isPlanar ? tags.GetValueOrDefault(TiffTag.SAMPLESPERPIXEL, 1) : 1;
        if (!(across * down * planes <= file.Bytes.Length / 2.0))
        {
            throw file.Damaged(Format, "it is too short for the strips or tiles that it claims");
        }
    }

    // By default the library writes to standard error. What fails is seen in its return values.
    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
