using Foothold.Core.Simulation;

namespace Foothold.Core.Goals;

/// <summary>
/// Weights on the species' ratios to their targets. They sum to 1, and move towards whichever is worst off.
/// </summary>
internal sealed class SpeciesWeights
{
    private const double Least = 1e-3;

    private readonly Goal goal;
    private readonly double[] sums;

    /// <param name="start">Null for even weights.</param>
    public SpeciesWeights(Goal goal, double[]? start, SpeciesScale scale)
    {
        this.goal = goal;
        Scale = scale;
        sums = new double[goal.Measures];
        Weights = [.. start ?? Enumerable.Repeat(1.0, goal.Measures)];
        Apply();
    }

    public double[] Weights { get; }

    public SpeciesScale Scale { get; }

    /// <summary>Takes note of the pass that has just ended.</summary>
    public void Observe()
    {
        for (var species = 0; species < sums.Length; species++)
        {
            sums[species] += Scale.Seen[species] / goal.Targets[species];
        }
    }

    /// <summary>An exponentiated gradient step on what was observed since the last.</summary>
    public void Move(double pace)
    {
        var mean = sums.Zip(Weights, (sum, weight) => sum * weight).Sum();
        for (var species = 0; species < sums.Length && mean > 0; species++)
        {
            Weights[species] = Math.Max(
                Least,
                Weights[species] * Math.Exp(pace * Math.Max(-1, 1 - (sums[species] / mean)))
            );
        }

        Array.Clear(sums);
        Apply();
    }

    private void Apply()
    {
        var total = Weights.Sum();
        for (var species = 0; species < Weights.Length; species++)
        {
            Weights[species] /= total;
            Scale.Factors[species] = Weights[species] / goal.Targets[species];
        }
    }
}
