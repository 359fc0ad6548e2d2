namespace Foothold.Core.Simulation;

/// <summary>The futures that one task passes over, one after another. For one thread.</summary>
internal sealed class FutureSeries
{
    private readonly Func<int, IFuture> futureAt;
    private int taken;

    private FutureSeries(Func<int, IFuture> futureAt, int? count)
    {
        this.futureAt = futureAt;
        Count = count;
    }

    /// <summary>How many there are before they repeat; null if they never do.</summary>
    public int? Count { get; }

    public static FutureSeries Fresh(StrikeTables tables, ulong key)
    {
        var future = new FreshFuture(tables, key);
        return new FutureSeries(_ => future, null);
    }

    /// <param name="load">Gives the sample at a place from 0. It is called once for each.</param>
    public static FutureSeries Fixed(int count, Func<int, IFuture> load)
    {
        var loaded = new IFuture?[count];
        return new FutureSeries(place => loaded[place] ??= load(place), count);
    }

    public IFuture Next() => futureAt(Count is { } count ? taken++ % count : 0);

    /// <summary>How many passes to make for an average: those wanted, but no sample twice.</summary>
    public int AtMost(int wanted) => Math.Min(wanted, Count ?? wanted);
}
