using System.Text;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios.Reading;

namespace Foothold.Formats.Scenarios;

/// <summary>Writes the cascades table: sample, year, from, to.</summary>
internal static class CascadeWriter
{
    /// <summary>Leaves the stream open.</summary>
    /// <remarks>
    /// A last year with no live link gets a row with empty ends, which keeps the count of samples and years.
    /// </remarks>
    public static void Write(Stream stream, Landscape landscape, IEnumerable<Cascade> cascades)
    {
        var ids = landscape.Patches.Select(patch => Quoted(patch.Id)).Append(CascadeReader.Outside).ToArray();
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        writer.Write("sample,year,from,to\n");
        var sample = 0;
        foreach (var cascade in cascades)
        {
            sample++;
            for (var year = 1; year <= cascade.Years; year++)
            {
                var start = FormattableString.Invariant($"{sample},{year},");
                var links = Array.FindAll(cascade.LinksInto(year).ToArray(), link => link.To < landscape.Patches.Count);
                foreach (var link in links)
                {
                    writer.Write(start);
                    writer.Write(ids[link.From]);
                    writer.Write(',');
                    writer.Write(ids[link.To]);
                    writer.Write('\n');
                }

                if (year == cascade.Years && links.Length == 0)
                {
                    writer.Write(start + ",\n");
                }
            }
        }
    }

    private static string Quoted(string id) =>
        id.AsSpan().ContainsAny(",\"\r\n") ? '"' + id.Replace("\"", "\"\"", StringComparison.Ordinal) + '"' : id;
}
