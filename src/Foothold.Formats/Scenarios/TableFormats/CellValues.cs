namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>How the cells of a raster make one value of a column, for a block of cells or under a shape.</summary>
internal static class CellValues
{
    /// <summary>No cost or area is larger.</summary>
    public const double Largest = 1e15;

    // As a share of a cell: what rounded corners can take of the cell next to a polygon.
    private const double Sliver = 0.001;

    public static bool IsFlag(string column) => column is "occupied" or "locked_in" or "locked_out";

    public static bool IsShare(string column) => column is "habitat" or "extinction" or "loss_risk";

    public static bool IsSum(string column) => column is "cost" or "weight" or "area";

    /// <summary>Whether a cell holds what the column cannot.</summary>
    public static bool IsWrong(string column, double value) =>
        column switch
        {
            _ when double.IsNaN(value) => false,
            "parcel" => Math.Abs(value) > Largest,
            "status" => value is not (0 or 1 or 2 or 3),
            _ => value is < 0 or > Largest || (value > 1 ? IsShare(column) : value is > 0 and < 1 && IsFlag(column)),
        };

    /// <param name="column">Our name for it.</param>
    /// <param name="cells">Each one's value, which may be NaN, and how much of it counts.</param>
    /// <param name="size">Of the whole, in cells. What has no data counts as neither habitat nor locked.</param>
    /// <returns>NaN if no cell has a value, and a cell's own value if that <see cref="IsWrong"/>.</returns>
    public static double Summarise(string column, IEnumerable<(double Value, double Share)> cells, double size)
    {
        var known = cells.Where(cell => !double.IsNaN(cell.Value)).ToList();
        if (known.Count == 0)
        {
            return double.NaN;
        }

        var sum = known.Sum(cell => cell.Value * cell.Share);
        var marked = known.Where(cell => cell.Value != 0).Sum(cell => cell.Share);

        // A value that the column cannot hold is passed on, to be refused there and not averaged away.
        var wrong = known.FindIndex(cell => IsWrong(column, cell.Value));
        return column switch
        {
            _ when wrong >= 0 => known[wrong].Value,
            "habitat" => Math.Min(1, sum / size),
            "extinction" or "loss_risk" or "release_cost" => sum / known.Sum(cell => cell.Share),
            "occupied" => known.Exists(cell => cell.Value != 0 && cell.Share > Sliver * Math.Min(1, size)) ? 1 : 0,
            "locked_in" => marked >= size / 2 ? 1 : 0,
            "locked_out" => marked > size / 2 ? 1 : 0,
            "status" or "parcel" => known.GroupBy(cell => cell.Value).MaxBy(alike => alike.Sum(cell => cell.Share))?.Key
                ?? double.NaN,
            _ => sum,
        };
    }

    /// <summary>
    /// As a table holds it. Where a raster of presences, locks or habitat has no data, there is none.
    /// </summary>
    public static object? ToCell(string column, double value, bool isSingle) =>
        value switch
        {
            double.NaN => column is "occupied" or "locked_in" or "locked_out" or "habitat" ? 0 : null,
            _ when isSingle && !double.IsInteger(value) => (float)value,
            _ => (object)value,
        };
}
