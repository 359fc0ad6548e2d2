using System.Runtime.CompilerServices;
using System.Text;
using Foothold.Formats.Inputs;
using Sylvan.Data.Csv;

namespace Foothold.Formats.Tables;

/// <summary>The rows of delimited text. With a space as the separator, any run of spaces is one.</summary>
internal sealed class TextRows(SourceFile file, Encoding encoding, char separator) : RowSource
{
    public static readonly string TooWide = $"The row is past the limit of {Phrases.Count(Limits.Columns, "column")}.";

    private readonly StreamReader text = TextEncodings.Reader(file, encoding);
    private readonly List<int> filled = [];
    private CsvDataReader? csv;

    /// <summary>Quotation marks join no cells or lines. Those around a whole cell are still taken off.</summary>
    public bool QuotesAreText { get; init; }

    public override ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (cell >= Count)
            {
                return [];
            }

            var span = csv!.GetFieldSpan(separator == ' ' ? filled[cell] : cell);
            if (QuotesAreText && span is ['"', .. var quoted, '"'])
            {
                return Tidy(quoted.ToString().Replace("\"\"", "\"", StringComparison.Ordinal));
            }

            return span.IsEmpty || (span[0] is > '"' and < '~' && span[^1] is > '"' and <= '~') ? span : Unwrap(span);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        Row++;
        try
        {
            csv ??= CsvDataReader.Create(
                text,
                new CsvDataReaderOptions
                {
                    HasHeaders = false,
                    Delimiter = separator,
                    CsvStyle = CsvStyle.Lax,
                    Quote = QuotesAreText ? '\u0001' : '"',
                    Escape = QuotesAreText ? '\u0001' : '"',
                    CommentHandler = new Action<string>(comment => CommentedRows += IsLikeARow(comment) ? 1 : 0),
                    MaxBufferSize = Limits.RowCharacters,
                }
            );
            if (!csv.Read())
            {
                return false;
            }
        }
        catch (CsvRecordTooLargeException)
        {
            throw Refusal(
                $"The row is past the limit of {Phrases.Count(Limits.RowCharacters, "character")}.",
                "Look for a quotation mark that is never closed."
            );
        }
        catch (CsvFormatException)
        {
            throw Refusal("The row's quotation marks do not pair up.", "Double any that is part of the text.");
        }

        Count = csv.RowFieldCount;
        if (Count > Limits.Columns)
        {
            throw Refusal(TooWide, "Leave out those that are not needed. Give a larger matrix as a list of pairs.");
        }

        // The lax style forgives stray quotes, but would let an open one swallow the rows below.
        var raw = csv.GetRawRecordSpan();
        if (raw.Contains('"') && raw.TrimEnd().ContainsAny('\r', '\n'))
        {
            CheckLineBreaks(raw);
        }

        if (separator == ' ')
        {
            DropGaps(csv);
        }

        return true;
    }

    public override void Dispose()
    {
        csv?.Dispose();
        text.Dispose();
    }

    // A quote that follows a space is text to the parser, and ="007" is how exports keep Excel from dropping zeros.
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> span) =>
        Tidy(span) switch
        {
            ['=', '"', .. var inner, '"'] => Tidy(inner),
            ['"', .. var inner, '"'] when span[0] != '"' => Tidy(inner),
            var tidy => tidy,
        };

    // An id such as #12, or a spreadsheet's #N/A, starts a line as a comment does.
    private bool IsLikeARow(string comment) =>
        Count > 1 && comment is [not (' ' or '#'), ..] && comment.AsSpan().Count(separator) >= Count - 1;

    private void CheckLineBreaks(ReadOnlySpan<char> raw)
    {
        if (raw.Count('"') % 2 == 1)
        {
            throw Refusal("A quotation mark is never closed.", "Close it or remove it.");
        }

        var lines = raw.ToString().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        if (Count > 2 && separator != ' ' && lines.All(line => line.AsSpan().Count(separator) >= Count - 1))
        {
            throw Refusal(
                $"Quotation marks join {lines.Length} lines that each look like a row.",
                "Remove the marks, or double those that are part of the text."
            );
        }
    }

    private void DropGaps(CsvDataReader row)
    {
        filled.Clear();
        for (var i = 0; i < Count; i++)
        {
            if (!row.GetFieldSpan(i).IsEmpty)
            {
                filled.Add(i);
            }
        }

        Count = filled.Count;
    }

    private InputException Refusal(string cause, string cure) => new(file.Name, $"row {Row}", cause, cure);
}
