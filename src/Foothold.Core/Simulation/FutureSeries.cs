using Foothold.Core.Cascades;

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

    /// <param name="models">Each future follows one of them, all equally likely.</param>
    public static FutureSeries Fresh(IReadOnlyList<StrikeTables> models, ulong key)
    {
        var future = new FreshFuture(models[0], key);
        var random = new SplitMix(SplitMix.Derive(key, 2));
        return new FutureSeries(_ => future.Following(models[random.NextBelow(models.Count)]), null);
    }

    /// <param name="draw">Gives a future that nothing has seen, at each call.</param>
    public static FutureSeries Fresh(Func<IFuture> draw) => new(_ => draw(), null);

    /// <param name="load">Gives the sample at a place from 0. It is called once for each.</param>
    public static FutureSeries Fixed(int count, Func<int, IFuture> load)
    {
        var loaded = new IFuture?[count];
        return new FutureSeries(place => loaded[place] ??= load(place), count);
    }

    /// <summary>For a single pass over each, as nothing is kept.</summary>
    public static FutureSeries Numbered(SiteMap map, IFutures futures, SampleRange samples)
    {
        var future = new NumberedFuture(map, futures);
        return new FutureSeries(place => future.At(samples.First + place), samples.Count);
    }

    public IFuture Next() => futureAt(Count is { } count ? taken++ % count : 0);

    /// <summary>How many passes to make for an average: those wanted, but no sample twice.</summary>
    public int AtMost(int wanted) => Math.Min(wanted, Count ?? wanted);
}
