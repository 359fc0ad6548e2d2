using System.Text;
using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>What the number of tabs in each line shows about a text file.</summary>
/// <param name="NeedNoQuotes">
/// Every line with a quotation mark has the usual number, so the marks protect no tab or line break. GBIF and eBird
/// never quote, and a stray mark would swallow the rows up to the next.
/// </param>
/// <param name="AreMixedWithCommas">
/// Only tabs and commas together give every line as many cells, as Marxan allows.
/// </param>
internal sealed record TabCensus(bool NeedNoQuotes, bool AreMixedWithCommas)
{
    public static TabCensus Of(SourceFile file, Encoding encoding)
    {
        var bytes = file.Bytes.AsSpan();
        if (!bytes.Contains((byte)'\t') || !bytes.ContainsAny((byte)'"', (byte)','))
        {
            return new(false, false);
        }

        Dictionary<int, int> linesByTabs = [];
        HashSet<int> tabsWhereQuoted = [];
        HashSet<int> commas = [];
        HashSet<int> both = [];
        using var text = TextEncodings.Reader(file, encoding);
        while (text.ReadLine() is { } line)
        {
            var tabs = line.AsSpan().Count('\t');
            if (!string.IsNullOrWhiteSpace(line))
            {
                linesByTabs[tabs] = linesByTabs.GetValueOrDefault(tabs) + 1;
                commas.Add(line.AsSpan().Count(','));
                both.Add(tabs + line.AsSpan().Count(','));
            }

            if (line.Contains('"'))
            {
                tabsWhereQuoted.Add(tabs);
            }
        }

        var usual = linesByTabs.OrderByDescending(tabs => tabs.Value).FirstOrDefault().Key;
        return new(
            NeedNoQuotes: usual > 0 && tabsWhereQuoted.SetEquals([usual]),
            AreMixedWithCommas: both.Count == 1 && commas.Count > 1 && tabsWhereQuoted.Count == 0
        );
    }
}
