using System.Runtime.CompilerServices;

namespace Foothold.Core.Landscapes;

/// <summary>A spread model applied to a landscape: the yearly chance of every link.</summary>
/// <remarks>
/// A patch's links are split into near ones, which are listed, and far ones, which are each at most
/// <see cref="FarLimit"/> and are computed on demand. Nothing is cut off, and no table of all pairs is needed.
/// </remarks>
internal abstract class Dispersal
{
    // Far links that are considered, and mostly rejected, for each source and year. Less would mean longer lists.
    protected const double FarCandidates = 0.1;

    protected Dispersal(int patches, double farLimit) => (Patches, FarLimit) = (patches, farLimit);

    public int Patches { get; }

    public double FarLimit { get; }

    /// <summary>For a model that is uncertain, with the best guess of its parameters.</summary>
    /// <param name="before">The patches a year earlier, if their habitat was another.</param>
    public static Dispersal Of(Landscape landscape, SpreadModel model, IReadOnlyList<Patch>? before = null) =>
        model switch
        {
            UncertainModel uncertain => Of(landscape, uncertain.Central, before),
            _ when landscape.HasOutside => new OutsideDispersal(
                Of(landscape.WithoutOutside(), model, before),
                landscape,
                model.Background
            ),
            TerritorialModel territorial => new TerritorialDispersal(landscape.Patches, territorial),
            IncidenceModel incidence => new IncidenceDispersal(
                landscape.Patches,
                incidence,
                before ?? landscape.Patches
            ),
            LinksModel links => new ListedDispersal(links),
            _ => throw new ArgumentException($"{model.GetType().Name} is not a known model.", nameof(model)),
        };

    /// <summary>The chance that an occupied patch is still occupied a year later, without help from others.</summary>
    public abstract double Survival(int patch);

    /// <summary>The near links from a patch to others, each once.</summary>
    public abstract LinkChance[] Near(int patch);

    /// <summary>
    /// The chance of a link that <see cref="Near"/> does not list; 0 for one that it does, and for survival.
    /// </summary>
    public abstract double Far(int from, int to);

    /// <summary>About how many near links a patch has, from a few of them.</summary>
    public double UsualLinks()
    {
        const int Probes = 16;
        return Enumerable.Range(0, Probes).Average(probe => Near((int)((long)probe * Patches / Probes)).Length);
    }

    /// <summary>Thins a strike that fell on a pair as if its chance were <see cref="FarLimit"/>.</summary>
    /// <param name="uniform">A random number between 0 and 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool KeepsFarStrike(int from, int to, double uniform)
    {
        // The series is below exp(x), which settles nearly every pair without the cost of its chance.
        var x = Remoteness(from, to);
        return !(x > 0 && uniform * (1 + (x * (1 + (x * (0.5 + (x / 6)))))) > 1.001)
            && uniform * Hazard(FarLimit) < Hazard(Far(from, to));
    }

    /// <summary>The mean number of strikes by which a link is live with this chance.</summary>
    public static double Hazard(double chance) => -Math.Log(1 - chance);

    /// <summary>An x such that a far link's chance is at most <see cref="FarLimit"/> times exp(-x).</summary>
    public abstract double Remoteness(int from, int to);
}
