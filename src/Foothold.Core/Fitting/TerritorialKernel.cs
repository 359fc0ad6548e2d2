using System.Runtime.CompilerServices;
using Foothold.Core.Landscapes;

namespace Foothold.Core.Fitting;

/// <summary>
/// See <see cref="TerritorialDispersal"/>, and <see cref="ModelType.Territorial"/> for the order of the values.
/// </summary>
internal sealed class TerritorialKernel(PatchPairs pairs) : Kernel(pairs)
{
    // The tail has fallen by a factor of a billion at this many times 1 / decay.
    private const double Farthest = 21;

    private readonly double[] habitat = [.. pairs.Patches.Select(patch => patch.Habitat)];

    protected override double Extinction(int patch) => Values[3];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Describe(int patch, SourceLinks links)
    {
        var (alpha, decay) = (Values[1], Values[2]);
        var near = PatchPairs.CountWithin(links.Distances, Values[0]);
        links.Count = Math.Max(near, alpha > 0 ? PatchPairs.CountWithin(links.Distances, Farthest / decay) : 0);
        var misses = links.Misses.AsSpan(0, links.Count);
        for (var i = near; i < misses.Length; i++)
        {
            misses[i] = -decay * links.Distances[i];
        }

        Exponentiate(misses[near..]);
        for (var i = 0; i < misses.Length; i++)
        {
            var chance = i < near ? 1.0 / near : alpha * misses[i];
            misses[i] = double.MaxNative(LeastMiss, 1 - (habitat[links.To[i]] * chance));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void AddLinks(int patch, SourceLinks links, double[] gradient)
    {
        var (all, byDistance) = (0.0, 0.0);
        for (var i = PatchPairs.CountWithin(links.Distances, Values[0]); i < links.Count; i++)
        {
            // By the log of the link's chance.
            var slope = -links.Slopes[i] * (1 - links.Misses[i]) / links.Misses[i];
            all += slope;
            byDistance += slope * links.Distances[i];
        }

        gradient[1] += Values[1] > 0 ? all / Values[1] : 0;
        gradient[2] -= byDistance;
    }

    protected override void AddExtinction(int patch, double slope, double[] gradient) => gradient[3] += slope;
}
