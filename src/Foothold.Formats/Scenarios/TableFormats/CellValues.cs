namespace Foothold.Formats.Scenarios.TableFormats;

/// <summary>How the cells of a raster make one value of a column, for a block of cells or under a shape.</summary>
internal static class CellValues
{
    /// <param name="column">Our name for it.</param>
    /// <param name="cells">Each one's value, which may be NaN, and how much of it counts.</param>
    /// <param name="size">Of the whole, in cells. What has no data counts as neither habitat nor locked.</param>
    /// <returns>NaN if no cell has a value.</returns>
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
        var isFlag = column is "occupied" or "locked_in" or "locked_out";
        var wrong = known.FindIndex(cell =>
            cell.Value < 0
            || (isFlag && cell.Value is > 0 and < 1)
            || (column is "habitat" or "extinction" or "loss_risk" && cell.Value > 1)
        );
        return column switch
        {
            _ when wrong >= 0 => known[wrong].Value,
            "habitat" => Math.Min(1, sum / size),
            "extinction" or "loss_risk" or "release_cost" => sum / known.Sum(cell => cell.Share),
            "occupied" => marked > 0 ? 1 : 0,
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
