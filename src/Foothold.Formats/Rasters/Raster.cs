namespace Foothold.Formats.Rasters;

/// <summary>One band of a raster.</summary>
/// <param name="File">The name for messages.</param>
/// <param name="Values">By cell; NaN where there is no data.</param>
internal sealed record Raster(string File, Grid Grid, double[] Values)
{
    /// <summary>The file holds single precision, whose further digits as a double mean nothing.</summary>
    public bool IsSingle { get; init; }

    /// <summary>How the file stores the values. They are decoded already.</summary>
    public Band Band { get; init; } = new();

    public int CellsWithData => Values.Count(value => !double.IsNaN(value));

    /// <summary>Rasters that were converted from NetCDF can begin with their southern row. This turns them.</summary>
    public Raster TopDown()
    {
        if (Grid.CellHeight > 0)
        {
            return this;
        }

        Values.AsSpan().Reverse();
        for (var row = 0; row < Grid.Rows; row++)
        {
            Values.AsSpan(row * Grid.Columns, Grid.Columns).Reverse();
        }

        return this with
        {
            Grid = Grid with { Top = Grid.PlaceOf(0, Grid.Rows).Y, CellHeight = -Grid.CellHeight },
        };
    }

    /// <summary>Cropped or padded to a grid from which its own has no <see cref="Grid.Difference"/>.</summary>
    public Raster On(Grid target)
    {
        var (left, top) = target.IndexOf(Grid.Left, Grid.Top);
        var (firstColumn, firstRow) = ((int)Math.Round(left), (int)Math.Round(top));
        if ((firstColumn, firstRow, Grid.Columns, Grid.Rows) == (0, 0, target.Columns, target.Rows))
        {
            return this with { Grid = target };
        }

        var values = new double[target.Cells];
        for (var cell = 0; cell < values.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, target.Columns);
            var own = Grid.CellAt(column - firstColumn, row - firstRow);
            values[cell] = own < 0 ? double.NaN : Values[own];
        }

        return this with
        {
            Grid = target,
            Values = values,
        };
    }
}
