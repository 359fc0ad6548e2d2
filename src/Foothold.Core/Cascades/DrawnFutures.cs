using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Cascades;

/// <summary>What a series of samples is for. Series share no random numbers.</summary>
internal enum SamplePurpose
{
    Training,
    Validation,
    Selection,
}

/// <summary>Futures drawn from a spread model.</summary>
/// <remarks>
/// A patch's links lie end to end, each as long as its hazard, -ln(1 - p). An exponential draw skips to the next
/// live one, so the cost follows the live links and not the pairs. Far links all get the same length and are thinned.
/// </remarks>
internal sealed class DrawnFutures : IFutures
{
    // Stands for a certain link: no draw is as long as this.
    private const double LongestHazard = 40;
    private readonly Dispersal dispersal;
    private readonly Source?[] sources;
    private readonly double farHazard;
    private readonly ulong key;

    public DrawnFutures(Dispersal dispersal, long seed, SamplePurpose purpose)
    {
        this.dispersal = dispersal;
        sources = new Source?[dispersal.Patches];
        farHazard = Hazard(dispersal.FarLimit);
        key = SplitMix.Derive((ulong)seed, (ulong)purpose);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Spread(int sample, int year, int patch, Span<int> targets)
    {
        // Threads may race to describe a source; they all arrive at the same one.
        var source = sources[patch] ??= Describe(patch);
        var random = new SplitMix(SplitMix.Derive(key + (ulong)sample, ((ulong)year << 32) | (uint)patch));
        var count = 0;
        if (random.NextDouble() < source.Survival)
        {
            targets[count++] = patch;
        }

        var ends = source.Ends;
        var nearEnd = ends.Length == 0 ? 0 : ends[^1];
        var at = -Math.Log(random.NextDouble());
        for (var link = 0; at < nearEnd; link++)
        {
            link = FirstEndAfter(ends, link, at);
            targets[count++] = source.Targets[link];
            at = ends[link] - Math.Log(random.NextDouble());
        }

        for (at -= nearEnd; at < farHazard * sources.Length;)
        {
            var to = Math.Min((int)(at / farHazard), sources.Length - 1);
            if (random.NextDouble() * dispersal.FarLimit < dispersal.Far(patch, to) && !targets[..count].Contains(to))
            {
                targets[count++] = to;
            }

            at = ((to + 1) * farHazard) - Math.Log(random.NextDouble());
        }

        return count;
    }

    private static double Hazard(double chance) => Math.Min(LongestHazard, -Math.Log(1 - Math.Min(1, chance)));

    // Links are ordered from likely to unlikely, so the answer is usually a few steps away.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstEndAfter(double[] ends, int from, double at)
    {
        for (var stride = 16; from + stride < ends.Length && ends[from + stride] <= at;)
        {
            from += stride;
        }

        while (ends[from] <= at)
        {
            from++;
        }

        return from;
    }

    private Source Describe(int patch)
    {
        var links = dispersal.Near(patch).Where(link => link.Probability > 0).ToArray();

        // Single precision orders the links, so that rounding in the last digits of a distance does not reshuffle them.
        var order = Array.ConvertAll(links, link => ((long)BitConverter.SingleToInt32Bits((float)link.Probability) << 32) | (uint)link.To);
        Array.Sort(order, links);
        Array.Reverse(links);
        var ends = new double[links.Length];
        var total = 0.0;
        for (var i = 0; i < links.Length; i++)
        {
            ends[i] = total += Hazard(links[i].Probability);
        }

        return new Source(dispersal.Survival(patch), Array.ConvertAll(links, link => link.To), ends);
    }

    private sealed record Source(double Survival, int[] Targets, double[] Ends);
}
