namespace Foothold.Core.Validation;

/// <summary>The count, mean and spread of some numbers, in a form that adds up without losing digits.</summary>
/// <param name="Scatter">The sum of the squared distances from the mean.</param>
internal sealed record Moments(int Count, double Mean, double Scatter)
{
    public static Moments None { get; } = new(0, 0, 0);

    /// <summary>The lowest of them; 0 where that was not kept.</summary>
    public double Least { get; init; }

    public double Variance => Count < 2 ? 0 : Scatter / (Count - 1);

    public double StandardError => Count < 2 ? 0 : Math.Sqrt(Variance / Count);

    public static Moments Of(IEnumerable<double> numbers) => Of(numbers.ToArray());

    public static Moments Of(double[] numbers)
    {
        var mean = numbers.Length == 0 ? 0 : numbers.Average();
        var scatter = numbers.Sum(number => (number - mean) * (number - mean));
        return new Moments(numbers.Length, mean, scatter) { Least = numbers.DefaultIfEmpty().Min() };
    }

    public static Moments Of(IEnumerable<Moments> parts) => parts.Aggregate(None, (seen, next) => seen.With(next));

    public Moments With(Moments other)
    {
        if (Count == 0 || other.Count == 0)
        {
            return Count == 0 ? other : this;
        }

        var count = Count + other.Count;
        var shift = other.Mean - Mean;
        var scatter = Scatter + other.Scatter + (shift * shift * Count * other.Count / count);
        return new Moments(count, Mean + (shift * other.Count / count), scatter)
        {
            Least = Math.Min(Least, other.Least),
        };
    }

    public Moments Negated() => new(Count, -Mean, Scatter);
}
