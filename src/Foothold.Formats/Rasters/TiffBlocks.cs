using System.Runtime.CompilerServices;
using BitMiracle.LibTiff.Classic;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Rasters;

/// <summary>
/// Decodes the strips or tiles of a TIFF's current image. The library unpacks all but ZSTD. Predictors are undone here,
/// as it knows none for ZSTD or for 64 bits.
/// </summary>
internal sealed class TiffBlocks
{
    private const int Zstd = 50_000;

    private readonly SourceFile file;
    private readonly Tiff tiff;
    private readonly int compression;
    private readonly int predictor;
    private readonly int bits;
    private readonly int interleaved;
    private readonly int width;
    private readonly int height;
    private readonly int rowBytes;
    private readonly SampleFormat kind;

    public TiffBlocks(SourceFile file, TiffFile tags)
    {
        this.file = file;
        tiff = tags.Tiff;
        Columns = tags.Whole(TiffTag.IMAGEWIDTH) ?? 0;
        Rows = tags.Whole(TiffTag.IMAGELENGTH) ?? 0;
        Grid.CheckSize(file, Columns, Rows);
        Bands = tags.Whole(TiffTag.SAMPLESPERPIXEL) ?? 1;
        bits = tags.Whole(TiffTag.BITSPERSAMPLE) ?? 1;
        kind = (SampleFormat)(tags.Whole(TiffTag.SAMPLEFORMAT) ?? (int)SampleFormat.UINT);
        compression = (ushort)(tags.Whole(TiffTag.COMPRESSION) ?? (int)Compression.NONE);
        predictor = tags.Shorts(TiffTag.PREDICTOR)?[0] ?? tags.Whole(TiffTag.PREDICTOR) ?? 1;
        interleaved = tags.Whole(TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? 1 : Bands;
        width = tags.Whole(TiffTag.TILEWIDTH) ?? Columns;
        height = tags.Whole(TiffTag.TILELENGTH)
            ?? (int)Math.Min((uint)Rows, (uint)(tags.Whole(TiffTag.ROWSPERSTRIP) ?? Rows));
        Check();
        rowBytes = (int)((((long)width * interleaved * bits) + 7) / 8);
        if (compression != Zstd && predictor != 1)
        {
            tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public int Bands { get; }

    public bool IsSingle => kind == SampleFormat.IEEEFP && bits <= 32;

    /// <param name="absent">The value of cells in blocks that a sparse file leaves out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Read(int band, double absent)
    {
        var values = new double[Columns * Rows];
        var bytes = new byte[rowBytes * height];
        var samples = new ulong[width];
        var across = ((Columns - 1) / width) + 1;
        var blocks = across * (((Rows - 1) / height) + 1);
        for (var block = 0; block < blocks; block++)
        {
            var (top, left) = (block / across * height, block % across * width);
            var rows = Math.Min(height, Rows - top);
            var isStored = Unpack(block + (interleaved == 1 ? band * blocks : 0), bytes, rows);
            for (var row = 0; row < rows; row++)
            {
                var cells = values.AsSpan(((top + row) * Columns) + left, Math.Min(width, Columns - left));
                if (!isStored)
                {
                    cells.Fill(absent);
                    continue;
                }

                ReadRow(bytes.AsSpan(row * rowBytes, rowBytes), interleaved == 1 ? 0 : band, samples);
                for (var i = 0; i < cells.Length; i++)
                {
                    cells[i] = ValueOf(samples[i]);
                }
            }
        }

        return values;
    }

    private void Check()
    {
        var isNumber = kind switch
        {
            SampleFormat.IEEEFP => bits is 16 or 32 or 64,
            SampleFormat.UINT or SampleFormat.INT or SampleFormat.VOID => bits is >= 1 and <= 64,
            _ => false,
        };
        var isLossless =
            compression
            is Zstd
                or (int)Compression.NONE
                or (int)Compression.LZW
                or (int)Compression.DEFLATE
                or (int)Compression.ADOBE_DEFLATE
                or (int)Compression.PACKBITS
                or (int)Compression.CCITTFAX4;
        if (!isNumber || !isLossless || predictor is < 1 or > 3 || (predictor > 1 && bits % 8 != 0))
        {
            throw new InputException(
                file.Name,
                null,
                $"Its cells are stored in a way that is not read (compression {compression}, "
                    + $"predictor {predictor}, {bits} bits).",
                $"Convert it: gdal_translate -co COMPRESS=DEFLATE {Phrases.Quote(file.Name)} converted.tif"
            );
        }

        var blockBytes = (double)width * height * interleaved * bits / 8;
        var blocks = Math.Ceiling((double)Columns / width) * Math.Ceiling((double)Rows / height);
        if (
            !(
                width > 0
                && height > 0
                && width <= Limits.RasterCells
                && blockBytes <= Limits.FileBytes
                && blockBytes * blocks <= Limits.RasterBytes
            )
        )
        {
            throw Limits.Exceeded(
                file.Name,
                $"{Limits.RasterBytes / Limits.Megabyte:N0} MB unpacked, "
                    + $"and {Limits.FileBytes / Limits.Megabyte} MB in one strip or tile",
                "Take out the band that is needed: "
                    + $"gdal_translate -b 1 -co TILED=YES {Phrases.Quote(file.Name)} band.tif"
            );
        }
    }

    /// <summary>Leaves the bytes in the file's own order. False if the block is left out.</summary>
    private bool Unpack(int block, byte[] bytes, int rows)
    {
        var start = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray()[block];
        var length = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray()[block];
        if (start == 0)
        {
            return false;
        }

        if (start <= 0 || length <= 0 || start > file.Bytes.Length - length)
        {
            throw file.Damaged(TiffFile.Format, "it is cut short");
        }

        var needed = rows * rowBytes;
        int unpacked;
        if (compression == Zstd)
        {
            using var decompressor = new ZstdSharp.Decompressor();
            unpacked = decompressor.Unwrap(file.Bytes.AsSpan((int)start, (int)length), bytes);
        }
        else
        {
            unpacked = tiff.IsTiled()
                ? tiff.ReadEncodedTile(block, bytes, 0, bytes.Length)
                : tiff.ReadEncodedStrip(block, bytes, 0, needed);
            for (var at = 0; tiff.IsByteSwapped() && bits is 16 or 24 or 32 or 64 && at < needed; at += bits / 8)
            {
                bytes.AsSpan(at, bits / 8).Reverse();
            }
        }

        return unpacked >= needed ? true : throw file.Damaged(TiffFile.Format, $"block {block + 1} cannot be unpacked");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRow(Span<byte> row, int band, ulong[] samples)
    {
        // Predictor 3 stores each number's bytes far apart, the highest first, and each as a difference.
        for (var at = interleaved; predictor == 3 && at < row.Length; at++)
        {
            row[at] += row[at - interleaved];
        }

        var size = bits / 8;

        // GDAL, which alone writes whole numbers of 24 bits, turns their bytes against the file's order.
        var isHighFirst = tiff.IsBigEndian() != (bits == 24);
        for (var i = 0; i < samples.Length; i++)
        {
            var place = (i * interleaved) + band;
            ulong sample = 0;
            if (predictor == 3)
            {
                for (var part = 0; part < size; part++)
                {
                    sample = (sample << 8) | row[(part * width * interleaved) + place];
                }
            }
            else if (bits % 8 == 0)
            {
                for (var part = 0; part < size; part++)
                {
                    sample = (sample << 8) | row[(place * size) + (isHighFirst ? part : size - 1 - part)];
                }
            }
            else
            {
                for (var bit = (long)place * bits; bit < (place + 1L) * bits; bit++)
                {
                    sample = (sample << 1) | (uint)((row[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
                }
            }

            samples[i] = predictor == 2 && i > 0 ? (sample + samples[i - 1]) & (ulong.MaxValue >> (64 - bits)) : sample;
        }
    }

    private double ValueOf(ulong sample) =>
        (kind, bits) switch
        {
            (SampleFormat.IEEEFP, 16) => (double)BitConverter.UInt16BitsToHalf((ushort)sample),
            (SampleFormat.IEEEFP, 32) => BitConverter.UInt32BitsToSingle((uint)sample),
            (SampleFormat.IEEEFP, _) => BitConverter.UInt64BitsToDouble(sample),
            (SampleFormat.INT, _) => (long)(sample << (64 - bits)) >> (64 - bits),
            _ => sample,
        };
}
