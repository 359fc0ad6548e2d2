namespace Foothold.Core.Decomposition;

/// <summary>A first-stage vector, by its entries that are not zero. Equal by content.</summary>
/// <param name="Indices">Ascending.</param>
internal sealed record Point(int[] Indices, double[] Values)
{
    public static Point Ones(int[] indices) => new(indices, [.. indices.Select(_ => 1.0)]);

    /// <summary>Drops what is only a solver's rounding of zero.</summary>
    public static Point Of(double[] dense)
    {
        int[] indices = [.. Enumerable.Range(0, dense.Length).Where(i => Math.Abs(dense[i]) > 1e-9)];
        return new Point(indices, Array.ConvertAll(indices, i => dense[i]));
    }

    public double Dot(double[] dense)
    {
        var sum = 0.0;
        for (var i = 0; i < Indices.Length; i++)
        {
            sum += Values[i] * dense[Indices[i]];
        }

        return sum;
    }

    public void AddTo(double[] dense, double factor)
    {
        for (var i = 0; i < Indices.Length; i++)
        {
            dense[Indices[i]] += factor * Values[i];
        }
    }

    public double[] ToDense(int dimension)
    {
        var dense = new double[dimension];
        AddTo(dense, 1);
        return dense;
    }

    public bool Equals(Point? other) =>
        other is not null
        && Indices.AsSpan().SequenceEqual(other.Indices)
        && Values.AsSpan().SequenceEqual(other.Values);

    public override int GetHashCode() => Indices.Aggregate(0, HashCode.Combine);
}

/// <summary>A point and its mean value, before any multipliers, on one cluster or on the whole program.</summary>
internal sealed record Proposal(Point Point, double Value);
