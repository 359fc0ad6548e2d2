namespace Foothold.Core.Cascades;

/// <summary>Futures of which each follows one of several models, all equally likely.</summary>
/// <param name="members">A series from each model.</param>
internal sealed class MixedFutures(IReadOnlyList<DrawnFutures> members, long seed, SamplePurpose purpose) : IFutures
{
    // Sets these random numbers apart from those of the series, whose branches are the purposes.
    private const ulong Branch = 1000;

    private readonly ulong key = SplitMix.Derive((ulong)seed, Branch + (ulong)purpose);

    public static IFutures Of(IReadOnlyList<DrawnFutures> models, long seed, SamplePurpose purpose) =>
        models is [var only]
            ? only.Series(seed, purpose)
            : new MixedFutures([.. models.Select(model => model.Series(seed, purpose))], seed, purpose);

    public int Spread(int sample, int year, int patch, Span<int> targets) =>
        members[new SplitMix(SplitMix.Derive(key, (ulong)sample)).NextBelow(members.Count)]
            .Spread(sample, year, patch, targets);
}
