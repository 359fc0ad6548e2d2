using System.Globalization;
using Foothold.Formats.Inputs;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tables;

internal readonly record struct TypedRow(object?[] Cells, Geometry? Shape = null);

/// <summary>The rows of a workbook or a GIS layer, whose cells have types.</summary>
/// <param name="format">Names the format in the message for a damaged file.</param>
/// <param name="firstRow">0 for a layer, whose row of field names has no number.</param>
internal sealed class TypedRows(SourceFile file, string format, IEnumerable<TypedRow> rows, int firstRow) : RowSource
{
    private readonly IEnumerator<TypedRow> cursor = rows.GetEnumerator();
    private int read;

    public override Geometry? Shape => cursor.Current.Shape;

    public override ReadOnlySpan<char> this[int cell] => cell >= Count ? [] : Tidy(TextOf(cursor.Current.Cells[cell]));

    public override bool IsNumber(int cell) =>
        cell < Count && cursor.Current.Cells[cell] is double or float or decimal or int or long;

    public override bool Read()
    {
        if (!file.Parse(format, cursor.MoveNext))
        {
            return false;
        }

        Row = firstRow + read++;
        Count = cursor.Current.Cells.Length;
        return true;
    }

    public override void Dispose() => cursor.Dispose();

    // Ids are often kept as real numbers, which a .dbf pads with zeros and a double would give with an exponent.
    private static string? TextOf(object? value) =>
        value switch
        {
            decimal number => number.ToString("0.############################", CultureInfo.InvariantCulture),
            double number when double.IsInteger(number) && Math.Abs(number) is >= 1e15 and < 1e18 => $"{(long)number}",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
