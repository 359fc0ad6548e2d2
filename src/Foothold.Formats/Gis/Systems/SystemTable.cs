using System.Globalization;
using System.IO.Compression;
using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

/// <summary>The EPSG and ESRI codes, and the shifts of old datums, as scripts/make-crs-table wrote them.</summary>
internal static class SystemTable
{
    private static readonly Lazy<byte[]> Lines = new(Unpack);

    /// <summary>Null for a code that is unknown, or whose projection we lack.</summary>
    public static Crs? Find(long code, bool isEsri = false)
    {
        // Web Mercator's unofficial codes.
        var number = code is 900913 or 102100 or 102113 ? 3857 : code;
        if (number is 4326 or 4979)
        {
            return Crs.Wgs84;
        }

        // People also write EPSG before Esri's codes.
        string[] authorities = isEsri ? ["ESRI", "EPSG"] : ["EPSG", "ESRI"];
        foreach (var authority in authorities)
        {
            if (Row($"{authority}:{number}") is [var name, var definition])
            {
                return ProjText.Parse(definition) with
                {
                    Name = $"{authority}:{number} ({name})",
                    Code = (authority, (int)number),
                };
            }
        }

        return null;
    }

    /// <summary>The shift to WGS 84 of an old datum, by any name that WKT gives it.</summary>
    public static double[]? ShiftOf(string datum)
    {
        var name = Heading.Squeeze(datum.StartsWith("D_", StringComparison.Ordinal) ? datum[2..] : datum);
        return Row($"datum:{name}") is [var shift]
            ? Array.ConvertAll(shift.Split(','), number => double.Parse(number, CultureInfo.InvariantCulture))
            : null;
    }

    private static string[]? Row(string key)
    {
        var start = Encoding.UTF8.GetBytes($"\n{key}\t");
        if (Lines.Value.AsSpan().IndexOf(start) is not (>= 0 and var at))
        {
            return null;
        }

        var rest = Lines.Value.AsSpan(at + start.Length);
        return Encoding.UTF8.GetString(rest[..rest.IndexOf((byte)'\n')]).Split('\t');
    }

    private static byte[] Unpack()
    {
        var packed = new MemoryStream(Embedded.Bytes(typeof(SystemTable).Assembly, "systems.tsv.gz"));
        using var gzip = new GZipStream(packed, CompressionMode.Decompress);
        using var text = new MemoryStream();
        gzip.CopyTo(text);
        return text.ToArray();
    }
}
