using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Goals;

/// <summary>Makes cuts whose mean is nowhere below a plan's score under a goal. For one thread.</summary>
/// <remarks>
/// Each sweep over fixed samples has one admissible set of weights, which moves between sweeps. On fresh futures the
/// species' weights are set before the future is drawn. For a risk, one cut is the mean over the worst share of a
/// batch: whatever picks that share, no future's chance of being in it is above 1, so the cut's expectation is a bound
/// too.
/// </remarks>
internal sealed class GoalCuts
{
    // Fresh futures: how many make the worst share of a batch, and how many a step of the species' weights.
    private const int FreshTogether = 8;
    private const int LargestBatch = 400;

    private readonly Goal goal;
    private readonly FutureSeries futures;
    private readonly BlockerPass pass;
    private readonly SpeciesScale scale;
    private readonly SpeciesWeights? species;
    private readonly double[] values;
    private readonly double[] weights;
    private readonly double[] summedWeights;
    private double[][]? batchSlopes;
    private Moments attainable = Moments.None;
    private double sweeps;
    private int place;

    /// <param name="start">The weights to begin with; null for even ones.</param>
    /// <param name="steps">How many cuts were made before.</param>
    public GoalCuts(PlanSpace space, Goal goal, FutureSeries futures, double[]? start, double steps, Effort effort)
    {
        this.goal = goal;
        this.futures = futures;
        scale = new SpeciesScale(space.Map.SpeciesOf.DefaultIfEmpty().Append(goal.Measures - 1).Max() + 1);
        pass = new BlockerPass(space, isQuick: false, effort) { Scale = scale };
        species = goal.IsBySpecies ? new SpeciesWeights(goal, start, scale) : null;
        values = new double[
            futures.Count
                ?? (
                    goal.IsBySpecies
                        ? FreshTogether
                        : (int)Math.Min(LargestBatch, Math.Ceiling(FreshTogether / goal.Risk))
                )
        ];
        weights = species?.Weights ?? [.. start ?? Enumerable.Repeat(1.0 / values.Length, values.Length)];
        summedWeights = new double[weights.Length];
        sweeps = steps / values.Length;
    }

    /// <summary>The mean of those that were used: by species, or by fixed sample. Null if there were none.</summary>
    public double[]? MeanWeights =>
        summedWeights.Sum() is > 0 and var total ? Array.ConvertAll(summedWeights, weight => weight / total) : null;

    /// <summary>Adds to a batch of these cuts what only their maker knows.</summary>
    public CutBatch Describe(CutBatch batch) =>
        batch with
        {
            Nodes = pass.Nodes,
            Attainable = attainable,
            Factors = species is null ? null : [.. (MeanWeights ?? weights).Zip(goal.Targets, (a, b) => a / b)],
        };

    /// <inheritdoc cref="BlockerPass.Run"/>
    public double Next(double[] point, double[] slopes)
    {
        if (species is null && futures.Count is null)
        {
            return OfWorstShare(point, slopes);
        }

        if (species is null)
        {
            Array.Fill(scale.Factors, weights[place] * weights.Length);
        }

        var constant = pass.Run(point, futures.Next(), slopes);
        attainable = attainable.With(pass.Attainable);
        species?.Observe();
        values[place] = scale.Seen.Sum();
        place = (place + 1) % values.Length;
        if (place == 0)
        {
            MoveWeights();
        }

        return constant;
    }

    private void MoveWeights()
    {
        var pace = 1 / Math.Sqrt(++sweeps + 1);
        var worst = species is null ? goal.TailWeights(values) : null;
        for (var i = 0; i < weights.Length; i++)
        {
            summedWeights[i] += weights[i];
            weights[i] += worst is null ? 0 : pace * (worst[i] - weights[i]);
        }

        species?.Move(2 * pace);
    }

    private double OfWorstShare(double[] point, double[] slopes)
    {
        batchSlopes ??= Array.ConvertAll(values, _ => new double[slopes.Length]);
        var constants = new double[values.Length];
        var attained = new double[values.Length];
        for (var future = 0; future < values.Length; future++)
        {
            Array.Clear(batchSlopes[future]);
            constants[future] = pass.Run(point, futures.Next(), batchSlopes[future]);
            values[future] = scale.Seen.Sum();
            attained[future] = pass.Attainable;
        }

        var tail = goal.TailWeights(values);
        attainable = attainable.With(tail.Zip(attained, (weight, value) => weight * value).Sum());
        var constant = 0.0;
        foreach (var (future, weight) in tail.Index().Where(one => one.Item > 0))
        {
            constant += weight * constants[future];
            for (var lot = 0; lot < slopes.Length; lot++)
            {
                slopes[lot] += weight * batchSlopes[future][lot];
            }
        }

        return constant;
    }
}
