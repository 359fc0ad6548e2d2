using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;

namespace Foothold.Core.Problems;

/// <summary>How the futures of one solve are drawn.</summary>
/// <param name="Landscape">The solver's. <paramref name="Sites"/> are its own.</param>
/// <param name="Horizon">The year that counts.</param>
/// <param name="Numbered">Gives the series for a purpose.</param>
/// <param name="Training">Its samples, in their series.</param>
internal sealed record FutureSupply(
    Landscape Landscape,
    SiteMap Sites,
    int Horizon,
    long Seed,
    Func<SamplePurpose, IFutures> Numbered,
    SampleRange Training
)
{
    // The most training samples that a search holds.
    private const int MostSearched = 128;

    /// <summary>The best plan over all futures is sought, and not that on the training samples.</summary>
    public bool IsUnlimited { get; init; }

    /// <summary>Gives the fresh futures of a key, if the search may draw any.</summary>
    public Func<ulong, FutureSeries>? Fresh { get; init; }

    /// <summary>Every future is the same, so one sample stands for all.</summary>
    public bool IsCertain { get; init; }

    /// <summary>With a key that sets this run apart.</summary>
    public (ICache Store, string Key)? Cache { get; init; }

    public int Samples => Training.Count;

    /// <summary>The key of a task's own random numbers.</summary>
    public ulong KeyOf(int round, int task) =>
        SplitMix.Derive(
            SplitMix.Derive((ulong)(Seed + Training.First), (ulong)SamplePurpose.Search),
            ((ulong)round << 32) | (uint)task
        );

    /// <summary>Fresh futures if there is a model, since a search on them cannot fit their luck.</summary>
    public FutureSeries ForSearch(ulong key, CancellationToken stop) =>
        Fresh is { } fresh && !IsCertain
            ? fresh(key)
            : LaidOut(Training with { Count = IsCertain ? 1 : Math.Min(Samples, MostSearched) }, stop);

    /// <summary>Training samples, for many passes over each.</summary>
    /// <param name="stop">Makes the series throw <see cref="OperationCanceledException"/>.</param>
    public FutureSeries LaidOut(SampleRange samples, CancellationToken stop) =>
        FutureSeries.Fixed(samples.Count, place => Load(samples.First + place, stop));

    /// <inheritdoc cref="FutureSeries.Numbered"/>
    public FutureSeries Once(SamplePurpose purpose, SampleRange samples) =>
        FutureSeries.Numbered(Sites, Numbered(purpose), samples);

    public CascadeSampler Sampler(SamplePurpose purpose) => new(Landscape, Numbered(purpose), Horizon);

    public T Cached<T>(string name, Func<T> make, Func<T, long> bytes)
        where T : notnull => Cache is var (store, key) ? store.GetOrAdd($"{key}/{name}", make, bytes) : make();

    private FixedFuture Load(int sample, CancellationToken stop) =>
        Cached(
            $"futures/{sample}",
            () => FixedFuture.Of(Sites, Numbered(SamplePurpose.Training), sample, Horizon, stop),
            future => future.Bytes
        );
}
