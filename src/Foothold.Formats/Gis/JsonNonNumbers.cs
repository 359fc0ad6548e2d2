namespace Foothold.Formats.Gis;

/// <summary>Mends the NaN and Infinity that Python and GDAL write, and that JSON does not have.</summary>
internal static class JsonNonNumbers
{
    /// <summary>NaN becomes null. An infinity becomes text, which is refused wherever a number is needed.</summary>
    public static ReadOnlyMemory<byte> Mended(ReadOnlyMemory<byte> json)
    {
        var text = json.Span;
        if (text.IndexOf("NaN"u8) < 0 && text.IndexOf("Infinity"u8) < 0)
        {
            return json;
        }

        var mended = new MemoryStream(text.Length);
        var (copied, isQuoted) = (0, false);
        for (var at = 0; at < text.Length; at++)
        {
            if (isQuoted || text[at] == '"')
            {
                isQuoted ^= text[at] == '"';
                at += text[at] == '\\' ? 1 : 0;
                continue;
            }

            var word = text[(text[at] == '-' ? at + 1 : at)..];
            var isNaN = word.StartsWith("NaN"u8);
            if (isNaN || word.StartsWith("Infinity"u8))
            {
                mended.Write(text[copied..at]);
                mended.Write(isNaN ? "null"u8 : "\"infinite\""u8);
                copied = text.Length - word.Length + (isNaN ? "NaN".Length : "Infinity".Length);
                at = copied - 1;
            }
        }

        mended.Write(text[copied..]);
        return mended.GetBuffer().AsMemory(0, (int)mended.Length);
    }
}
