using System.Numerics;
using System.Runtime.CompilerServices;

namespace Foothold.Core.Simulation;

/// <summary>Collects sites without a branch, and hands them back in order.</summary>
internal readonly struct SiteSet(int sites)
{
    private readonly ulong[] words = new ulong[(sites / 64) + 1];
    private readonly int[] listed = new int[sites];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int site) => words[site >> 6] |= 1UL << site;

    /// <summary>Empties the set.</summary>
    /// <returns>What it held, ascending. Valid until the next call.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Drain()
    {
        var count = 0;
        for (var word = 0; word < words.Length; word++)
        {
            for (var bits = words[word]; bits != 0; bits &= bits - 1)
            {
                listed[count++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
            }

            words[word] = 0;
        }

        return listed.AsSpan(0, count);
    }
}
