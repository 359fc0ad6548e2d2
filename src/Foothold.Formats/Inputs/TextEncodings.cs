using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Foothold.Formats.Inputs;

/// <summary>Finds out how a file's bytes stand for letters.</summary>
internal static partial class TextEncodings
{
    public static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>An encoding by its name or code page number; null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        name = name.Trim().ToUpperInvariant();

        // Esri writes ISO 8859-2 as 88592, and code pages as "ANSI 1250" or "OEM 852".
        const int Iso8859 = 28_590;
        if (NumberedPage().Match(name) is { Success: true } numbered)
        {
            var page = int.Parse(numbered.Groups["page"].Value, CultureInfo.InvariantCulture);
            page += numbered.Groups["iso"].Success ? Iso8859 : 0;
            return page switch
            {
                65001 => Encoding.UTF8,
                Iso8859 + 1 => Encoding.Latin1,
                > 0 and < 65536 => CodePagesEncodingProvider.Instance.GetEncoding(page),
                _ => null,
            };
        }

        return name switch
        {
            "UTF-8" or "UTF8" => Encoding.UTF8,
            "UTF-16" or "UTF-16LE" => Encoding.Unicode,
            "UTF-16BE" => Encoding.BigEndianUnicode,
            "LATIN1" or "LATIN-1" => Encoding.Latin1,
            "ASCII" or "US-ASCII" => Western,
            "SJIS" => Named("932"),
            "EUC" => Named("51932"),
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

    [GeneratedRegex("^(?:(?<iso>(?:ISO)?[-_ ]?8859)|CP|ANSI|OEM)?[-_ ]?(?<page>[0-9]{1,5})$")]
    private static partial Regex NumberedPage();
}
