using System.Globalization;
using System.IO.Compression;
using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Gis.Systems;

/// <summary>The EPSG and ESRI codes, and the shifts of old datums, as scripts/make-crs-table wrote them.</summary>
internal static class SystemTable
{
    private const int FirstMeridian = 8901;

    // In the order of their codes.
    private static readonly string[] Meridians =
        "greenwich lisbon paris bogota madrid rome bern jakarta ferro brussels stockholm athens oslo".Split(' ');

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
            if (Row($"{authority}:{number}") is [var name, var definition, var datum, var degrees])
            {
                return ProjText.Parse(definition) with
                {
                    Name = $"{authority}:{number} ({name})",
                    Code = (authority, (int)number),
                    Datum = datum,
                    DegreesPerUnit = Numbers(degrees)[0],
                };
            }
        }

        return null;
    }

    /// <summary>The shift to WGS 84 of an old datum, by any name that WKT gives it.</summary>
    public static double[]? ShiftOf(string datum)
    {
        var name = Heading.Squeeze(datum.StartsWith("D_", StringComparison.Ordinal) ? datum[2..] : datum);

        // A datum such as "NTF (Paris)" differs from its namesake only in the meridian.
        var meridian = Array.Find(Meridians, city => name.EndsWith(city, StringComparison.Ordinal)) ?? "";
        return NumbersOf($"datum:{name}") ?? NumbersOf($"datum:{name[..^meridian.Length]}");
    }

    /// <summary>The metres by which one of those shifts may be off in some region; 0 for any other shift.</summary>
    public static double DoubtOf(double[] shift)
    {
        var numbers = shift.Select(number => (number + 0).ToString("G7", CultureInfo.InvariantCulture));
        return NumbersOf($"doubt:{string.Join(',', numbers)}")?[0] ?? 0;
    }

    /// <summary>The system that Esri or EPSG call so.</summary>
    public static Crs? Named(string name)
    {
        if (NumbersOf($"esri:{Heading.Squeeze(name)}") is [var alias])
        {
            return Find((long)alias);
        }

        var before = Lines.Value.AsSpan(
            0,
            Math.Max(0, Lines.Value.AsSpan().IndexOf(Encoding.UTF8.GetBytes($"\t{name}\t+")))
        );
        var key = Encoding.UTF8.GetString(before[(before.LastIndexOf((byte)'\n') + 1)..]);
        return key.Split(':') is [var authority, var code] && long.TryParse(code, out var number)
            ? Find(number, authority == "ESRI")
            : null;
    }

    /// <param name="datum">NAD27 or NAD83.</param>
    public static Crs? StatePlane(string datum, int fipsZone) =>
        NumbersOf($"fips:{datum}:{fipsZone}") is [var code] ? Find((long)code) : null;

    public static Ellipsoid? EllipsoidOf(int code) =>
        NumbersOf($"ellipsoid:{code}") is [var radius, var flattening] ? new(radius, flattening) : null;

    /// <summary>Degrees east of Greenwich.</summary>
    public static double? MeridianOf(int code) => NumbersOf($"meridian:{code}")?[0];

    /// <param name="city">In lower case, as PROJ names it.</param>
    public static double? MeridianOf(string city) =>
        Array.IndexOf(Meridians, city) is >= 0 and var place ? MeridianOf(FirstMeridian + place) : null;

    private static double[]? NumbersOf(string key) => Row(key) is [var text] ? Numbers(text) : null;

    private static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(','), number => double.Parse(number, CultureInfo.InvariantCulture));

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
