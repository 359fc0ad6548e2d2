namespace Foothold.Core.Cuts;

/// <summary>A branch's decision about one lot.</summary>
internal readonly record struct Fixing(int Lot, bool Bought)
{
    /// <summary>From 0 to below twice the number of lots. Stored frontiers hold it, so it never changes.</summary>
    public int Index => (2 * Lot) + Share;

    /// <summary>The value that the lot's y is held at.</summary>
    public int Share => Bought ? 1 : 0;

    public static Fixing Buy(int lot) => new(lot, true);

    public static Fixing Skip(int lot) => new(lot, false);

    public static Fixing FromIndex(int index) => new(index / 2, index % 2 == 1);
}
