using static Foothold.Core.Vectors;

namespace Foothold.Core.Markets;

/// <summary>
/// Shor's r-algorithm, for a convex function of few variables that has kinks. It follows the slope, and after each line
/// search shrinks space across the kink that it has just passed.
/// </summary>
internal static class ConvexSearch
{
    private const double Shrinking = 3;
    private const double Growth = 1.2;

    // Of the first step. Shorter ones change nothing in double precision.
    private const double ShortestStep = 1e-14;

    /// <param name="function">Takes a point, and an array that receives a subgradient there.</param>
    /// <returns>The least value that it met.</returns>
    public static double Least(Func<double[], double[], double> function, double[] start, double step, int trials)
    {
        double[] point = [.. start];
        double[][] axes = [.. point.Select((_, axis) => point.Select((_, i) => i == axis ? 1.0 : 0).ToArray())];
        var slope = new double[point.Length];
        var least = function(point, slope);
        var shortest = ShortestStep * step;
        while (trials > 0 && Direction(axes, slope) is var (_, uphill) && step * Length(uphill) > shortest)
        {
            double[] before = [.. slope];
            for (var taken = 0; trials > 0 && Dot(uphill, slope) > 0; taken++, trials--)
            {
                step *= taken < 2 ? 1 : Growth;
                AddTo(point, uphill, -step);
                least = Math.Min(least, function(point, slope));
            }

            AddTo(before, slope, -1);
            var (parts, across) = Direction(axes, before);
            foreach (var (axis, part) in axes.Zip(parts))
            {
                AddTo(axis, across, part * ((1 / Shrinking) - 1));
            }

            trials--;
        }

        return least;
    }

    // A slope as a unit vector along the axes, and the same in the function's own coordinates.
    private static (double[] Parts, double[] Vector) Direction(double[][] axes, double[] slope)
    {
        var along = Array.ConvertAll(axes, axis => Dot(axis, slope));
        var length = Math.Max(Length(along), double.Epsilon);
        var parts = Array.ConvertAll(along, part => part / length);
        var vector = new double[slope.Length];
        foreach (var (axis, part) in axes.Zip(parts))
        {
            AddTo(vector, axis, part);
        }

        return (parts, vector);
    }

    private static double Length(double[] vector) => Math.Sqrt(Dot(vector, vector));
}
