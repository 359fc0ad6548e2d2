namespace Foothold.Core.Markets;

/// <summary>The uses of some rows, laid out by lot. It holds no limits, so markets of any budget share it.</summary>
internal sealed class RowTable
{
    private readonly int[] starts;
    private readonly Use[] uses;

    public RowTable(IReadOnlyList<Row> rows, int lots)
    {
        starts = new int[lots + 1];
        LeastUses = new double[rows.Count];
        List<Use> all = [];
        for (var lot = 0; lot < lots; lot++)
        {
            for (var row = 0; row < rows.Count; row++)
            {
                if (rows[row].UseOf(lot) is not 0 and var amount)
                {
                    all.Add(new Use(row, amount));
                    LeastUses[row] += Math.Min(0, amount);
                }
            }

            starts[lot + 1] = all.Count;
        }

        uses = [.. all];
    }

    /// <summary>By row: no plan uses less. It is 0 unless buying some lot helps to meet the row.</summary>
    public double[] LeastUses { get; }

    public ReadOnlySpan<Use> Of(int lot) => uses.AsSpan(starts[lot]..starts[lot + 1]);

    public bool MeetsSomeRow(int lot)
    {
        var meets = false;
        foreach (var use in Of(lot))
        {
            meets |= use.Amount < 0;
        }

        return meets;
    }
}
