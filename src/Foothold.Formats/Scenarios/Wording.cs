using System.Globalization;

namespace Foothold.Formats.Scenarios;

internal static class Wording
{
    public static string Amount(double number) => number.ToString("#,0.######", CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Some(IReadOnlyList<string> items) => string.Join(", ", items.Take(5)) + (items.Count > 5 ? $" and {items.Count - 5:N0} more" : "");

    public static string Rows(IReadOnlyList<int> rows) => (rows.Count == 1 ? "row " : "rows ") + Some([.. rows.Select(row => $"{row}")]);
}
