namespace Foothold.Core.Cuts;

/// <summary>
/// How much fixing each lot has lowered the bound, per unit of y moved. By <see cref="Fixing.Index"/>.
/// </summary>
internal sealed record PseudoCosts(double[] Sums, int[] Counts)
{
    public static PseudoCosts None(int lots) => new(new double[2 * lots], new int[2 * lots]);

    /// <summary>Adds up what several searches learned since a common start.</summary>
    public static PseudoCosts Merge(PseudoCosts start, IEnumerable<PseudoCosts> parts)
    {
        var merged = start.Copy();
        foreach (var part in parts)
        {
            for (var i = 0; i < merged.Sums.Length; i++)
            {
                merged.Sums[i] += part.Sums[i] - start.Sums[i];
                merged.Counts[i] += part.Counts[i] - start.Counts[i];
            }
        }

        return merged;
    }

    public PseudoCosts Copy() => new([.. Sums], [.. Counts]);

    public void Record(Fixing fixing, double moved, double fall)
    {
        if (moved > 1e-3)
        {
            Sums[fixing.Index] += Math.Max(0, fall) / moved;
            Counts[fixing.Index]++;
        }
    }

    /// <summary>The expected fall; <paramref name="unknown"/> per unit where nothing has been seen.</summary>
    public double Predict(Fixing fixing, double moved, double unknown)
    {
        var seen = TimesSeen(fixing);
        return moved * (seen == 0 ? unknown : Sums[fixing.Index] / seen);
    }

    public int TimesSeen(Fixing fixing) => Counts[fixing.Index];
}
