using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Foothold.Core.Simulation;

/// <summary>
/// Draws new luck from the model at every call, so each pass meets a future that nothing has seen. It follows the same
/// law as the numbered samples, and is several times quicker, as its draws need not be found again. For one thread.
/// </summary>
internal sealed class FreshFuture(StrikeTables tables, ulong key) : IFuture
{
    private StrikeTables tables = tables;
    private SplitMix stream = new(key);
    private int[] strikers = new int[256];
    private int[] farStrikers = [];

    /// <summary>The same stream of luck, from here on under another model.</summary>
    public FreshFuture Following(StrikeTables model)
    {
        tables = model;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int year, ReadOnlySpan<int> sites, LiveLinks links)
    {
        links.Count = 0;
        links.Reserve(sites.Length + 1);
        Land(CountStrikes(sites, links), links);
    }

    // Adds the survivors and the likely links, and lists each site in `strikers` once for each of its strikes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountStrikes(ReadOnlySpan<int> sites, LiveLinks links)
    {
        const uint CountBits = (1u << StrikeTables.Counts) - 1;
        var random = stream;
        var limits = tables.Limits;
        var isPlain = tables.IsPlain;
        var strikes = 0;
        foreach (var site in sites)
        {
            // Whether a site is described yet depends on other threads, so both cases take one draw from the stream.
            var bits = random.Next();
            var extra = Volatile.Read(ref isPlain[site]) ? 0 : DrawUnusual(site, sites.Length, links, bits);

            // Odd, so that no draw is 0 and a limit of 0 is always passed.
            var survival = (uint)(bits >> 32) | 1;
            var passed = Vector256.GreaterThan(Vector256.Create((uint)bits), limits[site]).ExtractMostSignificantBits();
            var count = BitOperations.PopCount(passed & CountBits);
            if (count == StrikeTables.Counts)
            {
                count = Poisson(tables.Describe(site).Hazard, ((uint)bits + 0.5) / (1L << 32));
            }

            count += extra;
            if (strikes + count + Vector256<int>.Count > strikers.Length)
            {
                Array.Resize(ref strikers, 2 * (strikes + count + Vector256<int>.Count));
            }

            // Writing more than is needed costs less than a loop whose length cannot be predicted.
            Vector256.Create(site).CopyTo(strikers, strikes);
            if (count > Vector256<int>.Count)
            {
                strikers.AsSpan(strikes, count).Fill(site);
            }

            strikes += count;
            links.From[links.Count] = site;
            links.To[links.Count] = site;
            links.Count += survival > limits[site].GetElement(StrikeTables.Counts) ? 1 : 0;
        }

        stream = random;
        return strikes;
    }

    // Adds a site's likely links, and returns the strikes of its parts after the first.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DrawUnusual(int site, int room, LiveLinks links, ulong seed)
    {
        var random = new SplitMix(seed);
        var source = tables.Describe(site);
        links.Reserve(links.Count + source.Likely.Length + room + 1);
        foreach (var link in source.Likely)
        {
            links.From[links.Count] = site;
            links.To[links.Count] = link.To;
            links.Count += random.NextDouble() < link.Probability ? 1 : 0;
        }

        var strikes = 0;
        for (var part = 1; part < source.Parts; part++)
        {
            strikes += Poisson(source.Hazard, random.NextDouble());
        }

        return strikes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Land(int strikes, LiveLinks links)
    {
        links.Reserve(links.Count + strikes + 1);
        var random = stream;
        var from = links.From;
        var to = links.To;
        var cells = tables.Strong;
        var sites = strikers;
        var count = links.Count;
        var weak = 0;
        var far = 0;
        if (farStrikers.Length < sites.Length)
        {
            farStrikers = new int[sites.Length];
        }

        // Nothing in this loop waits for a cell, so the processor fetches many from memory at once.
        var struck = to.AsSpan(count, strikes);
        for (var i = 0; i < struck.Length; i++)
        {
            var bits = random.Next();
            var cell = (int)((bits >> 32) % StrikeTables.Cells);
            struck[i] = cells[(sites[i] * StrikeTables.Cells) + cell].Draw((uint)bits);
        }

        // Rare strikes are set aside without a branch, which would often be mispredicted.
        for (var i = 0; i < struck.Length; i++)
        {
            var site = sites[i];
            var target = struck[i];
            from[count] = site;
            to[count] = target;
            count += 1 - (target >>> 31);
            sites[weak] = site;
            weak += target == StrikeTables.OnWeak ? 1 : 0;
            farStrikers[far] = site;
            far += target == StrikeTables.OnFar ? 1 : 0;
        }

        var weakTables = tables.Weak;
        foreach (var site in sites.AsSpan(0, weak))
        {
            from[count] = site;
            to[count++] = weakTables[site].Draw(random.Next());
        }

        foreach (var site in farStrikers.AsSpan(0, far))
        {
            from[count] = site;
            to[count] = tables.FarTarget(site, new SplitMix(random.Next()));
            count += to[count] == SiteMap.None ? 0 : 1;
        }

        stream = random;
        links.Count = count;
    }

    private static int Poisson(double hazard, double uniform)
    {
        var chance = Math.Exp(-hazard);
        var count = 0;
        for (; uniform > chance && chance > 0; count++)
        {
            uniform -= chance;
            chance *= hazard / (count + 1);
        }

        return count;
    }
}
