namespace Foothold.Core.Validation;

/// <summary>Confidence limits from independent samples.</summary>
internal static class Statistics
{
    // The normal distribution's 97.5% quantile.
    private const double Normal975 = 1.959963984540054;

    /// <summary>
    /// The mean with Student's 95% interval. A single value has no spread, so its interval is a point.
    /// </summary>
    public static Estimate Estimate(double[] values)
    {
        var seen = Moments.Of(values);
        return Around(seen.Count, seen.Mean, seen.Variance);
    }

    /// <summary>The same from running totals.</summary>
    public static Estimate Estimate(int count, double sum, double sumOfSquares) =>
        Around(count, sum / count, count < 2 ? 0 : Math.Max(0, sumOfSquares - (sum * sum / count)) / (count - 1));

    /// <summary>The mean of the differences, sample by sample. Luck that both series share cancels out.</summary>
    public static Estimate Difference(double[] first, double[] second) =>
        Estimate([.. first.Zip(second, (a, b) => a - b)]);

    /// <summary>
    /// A share with Wilson's 95% interval, which keeps its width when nothing or everything was a hit.
    /// </summary>
    public static Estimate Proportion(int hits, int count)
    {
        const double Square = Normal975 * Normal975;
        var share = (double)hits / count;
        var centre = (hits + (Square / 2)) / (count + Square);
        var half = Normal975 * Math.Sqrt((hits * (1 - share)) + (Square / 4)) / (count + Square);
        return new Estimate(count, share, hits == 0 ? 0 : centre - half, hits == count ? 1 : centre + half);
    }

    /// <summary>The value that Student's t passes with a chance of <paramref name="tail"/>, or a little more.</summary>
    public static double Student(int freedom, double tail)
    {
        // The series grows with the degrees of freedom, and beyond these the quantile hardly falls.
        freedom = Math.Min(freedom, 200);
        double low = 0,
            high = Math.PI / 2;
        while (high - low > 1e-12)
        {
            var angle = (low + high) / 2;
            (low, high) = CentralMass(angle, freedom) < 1 - (2 * tail) ? (angle, high) : (low, angle);
        }

        return Math.Sqrt(freedom) * Math.Tan(low);
    }

    /// <summary>
    /// The mean of the highest of some standard normal numbers, or a little more, however they are correlated. It is
    /// Blom's approximation for independent ones, widened for those that oppose each other as far as they can.
    /// </summary>
    public static double MeanOfHighest(int count) =>
        count == 1 ? 0 : Student(int.MaxValue, 0.625 / (count + 0.25)) * Math.Sqrt(count / (count - 1.0));

    private static Estimate Around(int count, double mean, double variance)
    {
        var half = count < 2 ? 0 : Student975(count - 1) * Math.Sqrt(variance / count);
        return new Estimate(count, mean, mean - half, mean + half);
    }

    private static double Student975(int freedom)
    {
        if (freedom >= 60)
        {
            // Fisher's expansion about the normal quantile, good to six digits from here on.
            double square = Normal975 * Normal975,
                step = 1.0 / freedom;
            var first = (square + 1) / 4;
            var second = ((((5 * square) + 16) * square) + 3) / 96;
            var third = ((((((3 * square) + 19) * square) + 17) * square) - 15) / 384;
            return Normal975 * (1 + (step * (first + (step * (second + (step * third))))));
        }

        return Student(freedom, 0.025);
    }

    // The chance that |t| is below sqrt(freedom) * tan(angle): a finite series for whole degrees of freedom.
    private static double CentralMass(double angle, int freedom)
    {
        var (sin, cos) = Math.SinCos(angle);
        var odd = freedom % 2;
        double sum = 0,
            term = odd == 1 ? cos : 1;
        for (var power = odd; power <= freedom - 2; power += 2)
        {
            sum += term;
            term *= cos * cos * (power + 1) / (power + 2);
        }

        return odd == 1 ? 2 / Math.PI * (angle + (sin * sum)) : sin * sum;
    }
}
