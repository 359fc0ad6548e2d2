using System.Buffers;
using System.Globalization;
using System.Text;

namespace Foothold.Formats.Results;

/// <summary>Rows of text, numbers and nulls under named columns.</summary>
internal sealed record OutputTable(IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows)
{
    /// <summary>With one more column at the end, unless that would be empty.</summary>
    public OutputTable WithColumnIfAny(string name, double?[] cells) =>
        Array.TrueForAll(cells, cell => cell is null)
            ? this
            : new([.. Columns, name], [.. Rows.Zip(cells, (row, cell) => (object?[])[.. row, cell])]);

    private const char Guard = '\'';

    // Semicolons and tabs separate cells in some spreadsheets' settings.
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Takes off the apostrophe that <see cref="ToCsv"/> may have put before a text.</summary>
    public static string Unguarded(string cell) => cell.StartsWith(Guard) && NeedsGuard(cell[1..]) ? cell[1..] : cell;

    /// <summary>CSV in which a spreadsheet finds no formula.</summary>
    public byte[] ToCsv()
    {
        var text = new StringBuilder().AppendJoin(',', Columns).Append('\n');
        foreach (var row in Rows)
        {
            text.AppendJoin(',', row.Select(Cell)).Append('\n');
        }

        // Excel needs a byte order mark to read UTF-8, but some scripts trip on one, so plain ASCII goes without.
        var csv = text.ToString();
        return Encoding.UTF8.GetBytes(Ascii.IsValid(csv) ? csv : '\uFEFF' + csv);
    }

    private static string Cell(object? value) =>
        value switch
        {
            string text => Quoted(NeedsGuard(text) ? Guard + text : text),
            double number => double.IsFinite(number)
                ? (number + 0.0).ToString("G15", CultureInfo.InvariantCulture)
                : "",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static bool NeedsGuard(string text) => text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or Guard, ..];

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(Special) || text.AsSpan().Trim().Length < text.Length
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
