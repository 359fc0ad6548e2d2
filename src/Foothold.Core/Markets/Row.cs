namespace Foothold.Core.Markets;

/// <summary>A linear limit on plans: what their lots use may sum to <paramref name="Most"/>.</summary>
/// <param name="Name">Letters and digits, for an exported MIP.</param>
/// <param name="UseOf">By lot. A limit from below has negative uses.</param>
internal sealed record Row(string Name, Func<int, double> UseOf, double Most)
{
    /// <summary>What uses are divided by, so that rows in any units compare.</summary>
    public double Size => Most == 0 ? 1 : Math.Abs(Most);

    public static Row AtLeast(string name, Func<int, double> amountOf, double least) =>
        new(name, lot => -amountOf(lot), -least);
}

/// <summary>What one lot uses of one row. Never 0.</summary>
internal readonly record struct Use(int Row, double Amount);
