using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Simulation;

/// <summary>
/// A spread model laid out for <see cref="FreshFuture"/>. A link with chance p is live if a Poisson process with
/// hazard -ln(1 - p) strikes it, so a site draws how many strikes it has, and then where each lands.
/// </summary>
/// <remarks>
/// A site's strongest links, which take nearly all strikes, lie in one flat array that stays in the processor's cache.
/// Sites are described when first reached. Threads may race to do so; they all write the same numbers.
/// </remarks>
internal sealed class StrikeTables(SiteMap map, Dispersal dispersal)
{
    /// <summary>The cells of a site's alias table (Walker 1977).</summary>
    public const int Cells = 32;

    /// <summary>In a cell: the strike is on one of the site's <see cref="Weak"/> links.</summary>
    public const int OnWeak = -2;

    /// <summary>In a cell: the strike may be on a far link. <see cref="FarTarget"/> decides.</summary>
    public const int OnFar = -3;

    /// <summary>How many counts of strikes <see cref="Limits"/> tells apart, besides "this many or more".</summary>
    public const int Counts = 7;

    // Likelier links would be struck many times over, so each gets a draw of its own.
    private const double Likely = 0.5;

    // A larger hazard is drawn in parts, which keeps exp(-hazard) far from underflow.
    private const double MostHazard = 20;

    private readonly double farHazard = Dispersal.Hazard(dispersal.FarLimit);

    /// <summary>By site, as shares of 2^32: the chances of at most 0 to 6 strikes, then that of dying out.</summary>
    public Vector256<uint>[] Limits { get; } = new Vector256<uint>[map.Sites];

    public AliasTable.Cell[] Strong { get; } = new AliasTable.Cell[map.Sites * Cells];

    public AliasTable[] Weak { get; } = new AliasTable[map.Sites];

    /// <summary>By site; null until <see cref="Describe"/> has filled the other tables.</summary>
    public Source?[] Sources { get; } = new Source?[map.Sites];

    /// <summary>By site: it is described, and has no likely link and only one part.</summary>
    public bool[] IsPlain { get; } = new bool[map.Sites];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Source Describe(int site)
    {
        if (Volatile.Read(ref Sources[site]) is { } known)
        {
            return known;
        }

        var near = dispersal.Near(map.PatchOf[site]);
        List<LinkChance> likely = [];
        List<int> targets = new(near.Length);
        List<double> hazards = new(near.Length);
        var total = farHazard * dispersal.Patches;
        foreach (var link in near)
        {
            var to = map.SiteOf[link.To];
            if (to != SiteMap.None && link.Probability >= Likely)
            {
                likely.Add(new LinkChance(site, to, link.Probability));
            }
            else if (to != SiteMap.None && link.Probability > 0)
            {
                targets.Add(to);
                hazards.Add(Dispersal.Hazard(link.Probability));
                total += hazards[^1];
            }
        }

        var parts = Math.Max(1, (int)Math.Ceiling(total / MostHazard));
        Divide(site, targets, hazards);
        var source = new Source([.. likely], parts, total / parts);
        Limits[site] = LimitsOf(source.Hazard, dispersal.Survival(map.PatchOf[site]));
        Volatile.Write(ref Sources[site], source);
        Volatile.Write(ref IsPlain[site], likely.Count == 0 && parts == 1);
        return source;
    }

    /// <summary>Where an <see cref="OnFar"/> strike lands, which is mostly <see cref="SiteMap.None"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FarTarget(int site, SplitMix random)
    {
        // Far links are struck as if each had the same hazard, and then thinned to their own.
        var patch = random.NextBelow(dispersal.Patches);
        var isLive = dispersal.KeepsFarStrike(map.PatchOf[site], patch, random.NextDouble());
        return isLive ? map.SiteOf[patch] : SiteMap.None;
    }

    private static uint Share(double chance) => (uint)Math.Min(uint.MaxValue, chance * (1L << 32));

    private static Vector256<uint> LimitsOf(double hazard, double survival)
    {
        Span<uint> limits = stackalloc uint[Counts + 1];
        var chance = Math.Exp(-hazard);
        var sum = 0.0;
        for (var count = 0; count < Counts; count++)
        {
            sum += chance;
            limits[count] = Share(sum);
            chance *= hazard / (count + 1);
        }

        limits[Counts] = Share(1 - survival);
        return Vector256.Create<uint>(limits);
    }

    // Puts the strongest links into the site's cells, and the others into its table of weak ones.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Divide(int site, List<int> targets, List<double> hazards)
    {
        Span<int> items = stackalloc int[Cells];
        Span<double> weights = stackalloc double[Cells];
        items.Fill(SiteMap.None);
        var (least, ties) = Weakest(hazards, Math.Min(targets.Count, Cells - 2));
        var strong = 0;
        var weak = 0;
        for (var i = 0; i < targets.Count; i++)
        {
            if (hazards[i] > least || (hazards[i] == least && ties-- > 0))
            {
                items[strong] = targets[i];
                weights[strong++] = hazards[i];
            }
            else
            {
                weights[^2] += hazards[i];
                targets[weak] = targets[i];
                hazards[weak++] = hazards[i];
            }
        }

        CollectionsMarshal.SetCount(targets, weak);
        CollectionsMarshal.SetCount(hazards, weak);
        Weak[site] = new AliasTable(targets, hazards);
        items[^2] = weak == 0 ? SiteMap.None : OnWeak;
        items[^1] = OnFar;
        weights[^1] = farHazard * dispersal.Patches;
        AliasTable.Fill(items, weights, Strong.AsSpan(site * Cells, Cells));
    }

    // The least of the `count` greatest hazards, and how many of those equal it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Least, int Ties) Weakest(List<double> hazards, int count)
    {
        if (count == 0)
        {
            return (0, 0);
        }

        Span<double> greatest = stackalloc double[count];
        foreach (var hazard in hazards)
        {
            var at = 0;
            if (hazard > greatest[0])
            {
                for (; at + 1 < count && greatest[at + 1] < hazard; at++)
                {
                    greatest[at] = greatest[at + 1];
                }

                greatest[at] = hazard;
            }
        }

        return (greatest[0], greatest.Count(greatest[0]));
    }

    /// <param name="Likely">Between sites.</param>
    /// <param name="Hazard">Of each of the parts.</param>
    public sealed record Source(LinkChance[] Likely, int Parts, double Hazard);
}
