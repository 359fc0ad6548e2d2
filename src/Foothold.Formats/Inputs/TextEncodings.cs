using System.Text;
using System.Text.Unicode;

namespace Foothold.Formats.Inputs;

/// <summary>Finds out how a file's bytes stand for letters.</summary>
internal static class TextEncodings
{
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>An encoding by its name or code page number; null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        name = name.Trim().ToUpperInvariant();
        if (
            int.TryParse(
                name.Replace("CP", "", StringComparison.Ordinal).Replace("ANSI", "", StringComparison.Ordinal),
                out var page
            )
        )
        {
            return page switch
            {
                65001 => Encoding.UTF8,
                > 0 and < 65536 => CodePagesEncodingProvider.Instance.GetEncoding(page),
                _ => null,
            };
        }

        return name switch
        {
            "UTF-8" or "UTF8" => Encoding.UTF8,
            "UTF-16" or "UTF-16LE" => Encoding.Unicode,
            "UTF-16BE" => Encoding.BigEndianUnicode,
            "LATIN1" or "LATIN-1" or "ISO-8859-1" => Encoding.Latin1,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(name),
        };
    }

    /// <summary>The encoding that the bytes prove; null for a legacy code page, which they cannot.</summary>
    public static Encoding? Evident(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };

    public static StreamReader Reader(SourceFile file, Encoding encoding) => new(file.Open(), encoding, true, 1 << 16);

    /// <summary>The text as UTF-8 without a byte-order mark, which is what the JSON parser takes.</summary>
    public static ReadOnlyMemory<byte> AsUtf8(SourceFile file)
    {
        if (Utf8.IsValid(file.Bytes) && Evident(file.Bytes) is UTF8Encoding)
        {
            return file.Bytes.AsMemory(file.StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
        }

        var encoding = Evident(file.Bytes) ?? Western;
        var start = file.StartsWith(encoding.Preamble) ? encoding.Preamble.Length : 0;
        return Encoding.Convert(encoding, Encoding.UTF8, file.Bytes, start, file.Bytes.Length - start);
    }
}
