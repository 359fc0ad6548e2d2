using System.Runtime.CompilerServices;

namespace Foothold.Core;

/// <summary>
/// The SplitMix64 generator (Steele, Lea and Flood 2014). Its sequence is part of the stored formats:
/// a seed must give the same cascades in every release, which <see cref="Random"/> does not promise.
/// </summary>
internal struct SplitMix(ulong state)
{
    private const ulong Gamma = 0x9E3779B97F4A7C15;

    /// <summary>
    /// The key of an independent sequence, the <paramref name="branch"/>th below <paramref name="key"/>.
    /// </summary>
    public static ulong Derive(ulong key, ulong branch) => Mix(Mix(key + Gamma) ^ ((branch + 1) * Gamma));

    public ulong Next() => Mix(state += Gamma);

    /// <summary>Uniform, strictly between 0 and 1.</summary>
    public double NextDouble() => ((long)(Next() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform, from 0 to <paramref name="count"/> - 1.</summary>
    public int NextBelow(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = NextBelow(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
