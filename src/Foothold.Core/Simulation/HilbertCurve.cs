using Foothold.Core.Landscapes;

namespace Foothold.Core.Simulation;

/// <summary>Orders patches so that those close in the order are close on the land.</summary>
internal static class HilbertCurve
{
    private const int Side = 1 << 15;

    /// <summary>The indices of the patches along the curve. Patches in one place keep their order.</summary>
    public static int[] Order(IReadOnlyList<Patch> patches)
    {
        if (patches.Count == 0)
        {
            return [];
        }

        var (across, down) = WidestAxes(patches);
        var extent = Math.Max(across.Max(), 1e-9);
        var keys = new long[patches.Count];
        for (var patch = 0; patch < keys.Length; patch++)
        {
            var column = (int)(across[patch] / extent * (Side - 1));
            var row = (int)(down[patch] / extent * (Side - 1));
            keys[patch] = (DistanceAlong(column, row) << 32) + patch;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)key);
    }

    // Positions on the globe have three coordinates. The two that vary most serve as a map, measured from its corner.
    private static (double[] Across, double[] Down) WidestAxes(IReadOnlyList<Patch> patches)
    {
        double[][] axes = [Axis(at => at.X), Axis(at => at.Y), Axis(at => at.Z)];
        var widest = axes.OrderByDescending(axis => axis.Max()).ToList();
        return (widest[0], widest[1]);

        double[] Axis(Func<Position, double> coordinate)
        {
            var values = patches.Select(patch => coordinate(patch.Position)).ToArray();
            var least = values.Min();
            return Array.ConvertAll(values, value => value - least);
        }
    }

    private static long DistanceAlong(int x, int y)
    {
        long distance = 0;
        for (var half = Side / 2; half > 0; half /= 2)
        {
            var right = (x & half) == 0 ? 0 : 1;
            var upper = (y & half) == 0 ? 0 : 1;
            distance += (long)half * half * ((3 * right) ^ upper);
            if (upper == 0)
            {
                // The curve enters a lower quadrant turned, and the right one mirrored too.
                (x, y) = right == 1 ? (Side - 1 - y, Side - 1 - x) : (y, x);
            }
        }

        return distance;
    }
}
