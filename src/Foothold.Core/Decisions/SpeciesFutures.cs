using Foothold.Core.Cascades;

namespace Foothold.Core.Decisions;

/// <summary>What a future draws once. Each has random numbers of its own, apart from those of the links.</summary>
internal enum Fate
{
    Parameters = 1000,
    Outlook = 2000,
    Losses = 3000,

    /// <summary>The seeds of the species after the first.</summary>
    Species = 4000,
}

/// <summary>One species' numbered futures, on the user's patches.</summary>
internal sealed class SpeciesFutures : IFutures
{
    private readonly SpeciesSpread spread;
    private readonly DrawnFutures?[] series;
    private readonly long seed;
    private readonly SamplePurpose purpose;
    private readonly int outlooks;
    private readonly ulong drawKey;
    private readonly ulong outlookKey;

    /// <param name="seed">The scenario's. The outlook follows from it alone, so all species meet the same.</param>
    public SpeciesFutures(SpeciesSpread spread, int species, int outlooks, long seed, SamplePurpose purpose)
    {
        this.spread = spread;
        this.outlooks = outlooks;
        this.purpose = purpose;
        this.seed = species == 0 ? seed : (long)SplitMix.Derive((ulong)seed, (ulong)Fate.Species + (ulong)species);
        series = new DrawnFutures?[spread.Variants];
        drawKey = KeyOf(Fate.Parameters, this.seed, purpose);
        outlookKey = KeyOf(Fate.Outlook, seed, purpose);
    }

    public static ulong KeyOf(Fate fate, long seed, SamplePurpose purpose) =>
        SplitMix.Derive((ulong)seed, (ulong)fate + (ulong)purpose);

    public int DrawOf(int sample) => Pick(drawKey, sample, spread.Draws);

    public int Spread(int sample, int year, int patch, Span<int> targets)
    {
        var outlook = Pick(outlookKey, sample, outlooks);
        var variant = spread.VariantOf(DrawOf(sample), outlook, year);
        return spread.Spreads(patch, outlook, year)
            ? (series[variant] ??= spread.Series(variant, seed, purpose)).Spread(sample, year, patch, targets)
            : 0;
    }

    private static int Pick(ulong key, int sample, int count) =>
        count == 1 ? 0 : new SplitMix(SplitMix.Derive(key, (ulong)sample)).NextBelow(count);
}
