using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Cascades;

/// <summary>What a series of samples is for. Series share no random numbers.</summary>
internal enum SamplePurpose
{
    Training,
    Validation,
    Selection,

    /// <summary>The search, its races and its relaxation.</summary>
    Search,

    /// <summary>The sets of samples that are solved exactly to limit the true gap.</summary>
    Replication,
}

/// <summary>Futures drawn from a spread model.</summary>
/// <remarks>
/// A link with chance p is live if a Poisson process with its hazard, -ln(1 - p), strikes it. So a patch draws how many
/// strikes there are in all, then where each lands, and the cost follows the live links and not the pairs. Far links
/// share one entry, as if each had the same hazard, and are then thinned to their own.
/// </remarks>
internal sealed class DrawnFutures : IFutures
{
    private const int Far = -1;

    // Likelier links would be struck many times over, so each gets a draw of its own.
    private const double Likely = 0.5;

    // A larger hazard is drawn in parts, which keeps exp(-hazard) far from underflow.
    private const double MostHazard = 20;
    private readonly Dispersal dispersal;
    private readonly Source?[] sources;
    private readonly double farHazard;
    private readonly ulong key;

    public DrawnFutures(Dispersal dispersal, long seed, SamplePurpose purpose)
        : this(dispersal, new Source?[dispersal.Patches], seed, purpose) { }

    private DrawnFutures(Dispersal dispersal, Source?[] sources, long seed, SamplePurpose purpose)
    {
        this.dispersal = dispersal;
        this.sources = sources;
        farHazard = Dispersal.Hazard(dispersal.FarLimit);
        key = SplitMix.Derive((ulong)seed, (ulong)purpose);
    }

    /// <summary>Another series from the same model, which shares what this one has learnt of each patch.</summary>
    public DrawnFutures Series(long seed, SamplePurpose purpose) => new(dispersal, sources, seed, purpose);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Spread(int sample, int year, int patch, Span<int> targets)
    {
        // Threads may race to describe a source; they all arrive at the same one.
        var source = sources[patch] ??= Describe(patch);
        var random = new SplitMix(SplitMix.Derive(key + (ulong)sample, ((ulong)year << 32) | (uint)patch));
        targets[0] = patch;
        var count = random.NextDouble() < source.Survival ? 1 : 0;
        foreach (var link in source.Likely)
        {
            targets[count] = link.To;
            count += random.NextDouble() < link.Probability ? 1 : 0;
        }

        for (var part = 0; part < source.Parts; part++)
        {
            // Knuth's count: the uniform draws whose product stays above exp(-hazard).
            for (var product = random.NextDouble(); product > source.Calm; product *= random.NextDouble())
            {
                var to = source.Strikes.Draw(random.Next());
                if (to == Far)
                {
                    to = random.NextBelow(sources.Length);
                    if (!dispersal.KeepsFarStrike(patch, to, random.NextDouble()))
                    {
                        continue;
                    }
                }

                var isNew = true;
                for (var i = 0; i < count; i++)
                {
                    isNew &= targets[i] != to;
                }

                if (isNew)
                {
                    targets[count++] = to;
                }
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Source Describe(int patch)
    {
        var near = dispersal.Near(patch);
        var likely = new List<LinkChance>();
        var targets = new List<int>(near.Length + 1) { Far };
        var hazards = new List<double>(near.Length + 1) { farHazard * sources.Length };
        foreach (var link in near)
        {
            if (link.Probability >= Likely)
            {
                likely.Add(link);
            }
            else if (link.Probability > 0)
            {
                targets.Add(link.To);
                hazards.Add(Dispersal.Hazard(link.Probability));
            }
        }

        var total = hazards.Sum();
        var parts = (int)Math.Ceiling(total / MostHazard);
        return new Source(
            dispersal.Survival(patch),
            [.. likely],
            parts,
            Math.Exp(-total / Math.Max(1, parts)),
            new AliasTable(targets, hazards)
        );
    }

    /// <param name="Calm">The chance that one of the parts has no strike.</param>
    private sealed record Source(double Survival, LinkChance[] Likely, int Parts, double Calm, AliasTable Strikes);
}
