using System.Globalization;

namespace Foothold.Formats.Inputs;

/// <summary>Pieces of messages.</summary>
internal static class Phrases
{
    private const int LongestQuote = 60;

    public static string Amount(double number) =>
        number.ToString(Math.Abs(number) < 100 ? "G6" : "#,0.##", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun)
    {
        var plural = noun + (noun.EndsWith("ch", StringComparison.Ordinal) ? "es" : "s");
        return $"{Amount(count)} {(count == 1 ? noun : plural)}";
    }

    public static string Some(IReadOnlyList<string> items, int most = 5) =>
        string.Join(", ", items.Take(most).Select(Safe))
        + (items.Count > most ? $" and {Amount(items.Count - most)} more" : "");

    public static string Rows(IReadOnlyList<int> rows) =>
        (rows.Count == 1 ? "row " : "rows ") + Some([.. rows.Select(row => $"{row}")]);

    public static string Quote(ReadOnlySpan<char> text) => $"\"{Safe(text.ToString())}\"";

    /// <summary>The user's text, cut short and without the control characters that a terminal would obey.</summary>
    public static string Safe(string text) =>
        string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? '?' : c))
        + (text.Length > LongestQuote ? "..." : "");

    /// <summary>Longer text that may hold the user's, with spaces in place of control characters.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));

    /// <summary>A library's message, fit to be quoted in one of ours.</summary>
    public static string Detail(string message) =>
        Printable(message[..Math.Min(message.Length, 200)]).TrimEnd('.', ' ');

    /// <summary>" Did you mean ...?" if one of the choices is a few typing mistakes away, else nothing.</summary>
    public static string Suggestion(string typed, IEnumerable<string> choices)
    {
        var word = Safe(typed).ToUpperInvariant();
        var (choice, edits) = choices
            .Select(c => (c, Edits: Edits(word, Safe(c).ToUpperInvariant())))
            .OrderBy(c => c.Edits)
            .FirstOrDefault();
        return choice is not null && edits <= (word.Length + 1) / 2 ? $" Did you mean {Quote(choice)}?" : "";
    }

    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(diagonal + (letter == to[j - 1] ? 0 : 1), 1 + Math.Min(row[j], row[j - 1]))
                );
            }
        }

        return row[^1];
    }
}
