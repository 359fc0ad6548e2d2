using Foothold.Core.Cascades;
using Foothold.Core.Simulation;

namespace Foothold.Core.Consensus;

/// <summary>Where the tasks of one solve get their futures.</summary>
/// <param name="Samples">How many training samples there are.</param>
/// <param name="Load">
/// Gives a training sample, from 0. Throws <see cref="OperationCanceledException"/> if stopped.
/// </param>
internal sealed record FutureSupply(long Seed, int Samples, Func<int, CancellationToken, IFuture> Load)
{
    // The most training samples that a search holds.
    private const int MostSearched = 128;

    /// <summary>Gives the fresh futures of a key, if the search may draw any.</summary>
    public Func<ulong, FutureSeries>? Fresh { get; init; }

    /// <summary>Every future is the same, so one sample stands for all.</summary>
    public bool IsCertain { get; init; }

    /// <summary>The key of a task's own random numbers.</summary>
    public ulong KeyOf(int round, int task) =>
        SplitMix.Derive(SplitMix.Derive((ulong)Seed, (ulong)SamplePurpose.Search), ((ulong)round << 32) | (uint)task);

    /// <summary>Fresh futures if there is a model, since a search on them cannot fit their luck.</summary>
    public FutureSeries ForSearch(ulong key, CancellationToken stop) =>
        Fresh is { } fresh && !IsCertain
            ? fresh(key)
            : Training(0, IsCertain ? 1 : Math.Min(Samples, MostSearched), stop);

    public FutureSeries Training(int first, int count, CancellationToken stop) =>
        FutureSeries.Fixed(count, place => Load(first + place, stop));
}
