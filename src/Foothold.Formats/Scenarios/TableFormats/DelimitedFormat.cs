using System.Text;
using Foothold.Formats.Inputs;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>CSV and other text, with whichever separator gives the best row of headings.</summary>
internal sealed class DelimitedFormat : ITableFormat
{
    public const string KnownFormats =
        "Use CSV or other delimited text, Excel, GeoJSON, KML, a shapefile, a GeoPackage, a GeoTIFF or an ASCII grid.";

    private static readonly char[] Separators = ['\t', ';', ',', '|', ' '];

    /// <summary>The first few thousand characters after any white space.</summary>
    public static ReadOnlySpan<char> StartOf(TableFile table)
    {
        var buffer = new char[4096];
        using var reader = TextEncodings.Reader(table.File, KnownEncoding(table) ?? TextEncodings.Western);
        return buffer.AsSpan(0, reader.ReadBlock(buffer)).TrimStart();
    }

    public TableLayout? Recognise(TableFile table)
    {
        var start = StartOf(table);
        if (start.IsEmpty)
        {
            throw new InputException(table.File.Name, null, "The file is empty.", KnownFormats);
        }

        if (start.Contains('\0') || start.StartsWith("%PDF") || start.StartsWith("<?xml") || start.StartsWith("<!"))
        {
            return null;
        }

        var encoding = KnownEncoding(table);
        if (encoding is null)
        {
            table.Log.Notes.Add(
                $"{table.File.Name} is not Unicode and was read as Windows-1252. "
                    + "If its letters come out wrong, set \"encoding\" on the table."
            );
        }

        encoding ??= TextEncodings.Western;
        var tabs = TabCensus.Of(table.File, encoding);
        if (tabs.AreMixedWithCommas && table.Spec.Separator is null)
        {
            using var text = TextEncodings.Reader(table.File, encoding);
            var commas = Encoding.UTF8.GetBytes(text.ReadToEnd().Replace('\t', ','));
            return BestLayout(table with { File = table.File with { Bytes = commas } }, Encoding.UTF8, tabs);
        }

        return BestLayout(table, encoding, tabs);
    }

    private static Encoding? KnownEncoding(TableFile table) =>
        table.Spec.Encoding ?? TextEncodings.Evident(table.File.Bytes);

    private static string NameOf(char separator) =>
        separator switch
        {
            '\t' => "tabs",
            ';' => "semicolons",
            ',' => "commas",
            ' ' => "spaces",
            _ => $"\"{separator}\"",
        };

    private static TableLayout BestLayout(TableFile table, Encoding encoding, TabCensus tabs)
    {
        var file = table.File;
        (TableLayout? Layout, (int Score, int Cells) Rank) best = default;
        InputException? failure = null;
        InputException? tooWide = null;
        foreach (var separator in table.Spec.Separator is { } given ? [given] : Separators)
        {
            // Titles and remarks are full of spaces, so those are the last resort.
            var hasColumns = best.Rank.Score > 1 || (best.Rank.Score == 0 && best.Rank.Cells > 1);
            if (separator == ' ' && hasColumns)
            {
                break;
            }

            try
            {
                var layout = new TableLayout(file.Name, $"{encoding.WebName} text with {NameOf(separator)}", () =>
                    new TextRows(file, encoding, separator) { QuotesAreText = separator == '\t' && tabs.NeedNoQuotes }
                );
                var next = HeadingRow.Find(layout with { Separator = separator }, table.Score);
                best = next.Rank.CompareTo(best.Rank) > 0 ? next : best;
            }
            catch (InputException bad)
            {
                failure ??= bad;
                tooWide ??= bad.Problems[0].Cause == TextRows.TooWide ? bad : null;
            }
        }

        // With any other separator, such a row is one long cell, or a few.
        if (tooWide is not null && (best.Rank is (0, <= 1) || best.Layout?.Separator == ' '))
        {
            throw tooWide;
        }

        return best.Layout
            ?? throw failure
                ?? new InputException(
                    file.Name,
                    null,
                    $"The first {HeadingRow.MostTitleRows} rows are empty.",
                    "Start with a row of headings."
                );
    }
}
