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

        // Thirty dates make millions of uses, so they are counted first.
        uses = new Use[rows.Sum(row => Enumerable.Range(0, lots).Count(lot => row.UseOf(lot) != 0))];
        var count = 0;
        for (var lot = 0; lot < lots; lot++)
        {
            for (var row = 0; row < rows.Count; row++)
            {
                if (rows[row].UseOf(lot) is not 0 and var amount)
                {
                    uses[count++] = new Use(row, amount);
                    LeastUses[row] += Math.Min(0, amount);
                }
            }

            starts[lot + 1] = count;
        }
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
