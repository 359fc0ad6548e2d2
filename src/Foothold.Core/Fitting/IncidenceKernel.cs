using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>
/// See <see cref="IncidenceDispersal"/>, and <see cref="ModelType.Incidence"/> for the order of the values.
/// </summary>
internal sealed class IncidenceKernel(PatchPairs pairs) : Kernel(pairs)
{
    // In dispersal distances. The rate has fallen by a factor of a billion there.
    private const double Farthest = 21;

    // A link with this hazard fails once in ten trillion years.
    private const double MostHazard = 30;

    // Minus infinity for a patch with no habitat would spoil the sums, so those are marked apart.
    private readonly double[] logAreas =
    [
        .. pairs.Patches.Select(patch => patch.Habitat > 0 ? Math.Log(patch.Hectares) : 0),
    ];
    private readonly double[] barren = [.. pairs.Patches.Select(patch => patch.Habitat > 0 ? 0.0 : -700)];
    private readonly double[] hazards = new double[pairs.Patches.Count];

    protected override double Extinction(int patch) => Values[4] * Math.Exp(-Values[5] * logAreas[patch]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Describe(int patch, SourceLinks links)
    {
        links.Count =
            Values[1] > 0 && barren[patch] == 0 ? PatchPairs.CountWithin(links.Distances, Farthest * Values[0]) : 0;
        var rates = HazardsOf(patch, links);
        var misses = links.Misses.AsSpan(0, links.Count);
        for (var i = 0; i < misses.Length; i++)
        {
            misses[i] = -double.MinNative(rates[i], MostHazard);
        }

        Exponentiate(misses);
    }

    // The log of a link's miss is minus its hazard.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddLinks(int patch, SourceLinks links, double[] gradient)
    {
        var rates = HazardsOf(patch, links);
        var (all, byDistance, byArea) = (0.0, 0.0, 0.0);
        for (var i = 0; i < rates.Length; i++)
        {
            var slope = rates[i] < MostHazard ? -links.Slopes[i] * rates[i] : 0;
            all += slope;
            byDistance += slope * links.Distances[i];
            byArea += slope * logAreas[links.To[i]];
        }

        gradient[0] += byDistance / (Values[0] * Values[0]);
        gradient[1] += rates.IsEmpty ? 0 : all / Values[1];
        gradient[2] += all * logAreas[patch];
        gradient[3] += byArea;
    }

    protected override void AddExtinction(int patch, double slope, double[] gradient)
    {
        gradient[4] += slope * Extinction(patch) / Values[4];
        gradient[5] -= slope * Extinction(patch) * logAreas[patch];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<double> HazardsOf(int patch, SourceLinks links)
    {
        var rates = hazards.AsSpan(0, links.Count);
        var pressure = Math.Log(Values[1]) + (Values[2] * logAreas[patch]);
        var (pull, decay) = (Values[3], 1 / Values[0]);
        for (var i = 0; i < rates.Length; i++)
        {
            var to = links.To[i];
            rates[i] = pressure + (pull * logAreas[to]) + barren[to] - (decay * links.Distances[i]);
        }

        Exponentiate(rates);
        return rates;
    }
}
