using Foothold.Core.Simulation;

namespace Foothold.Core.Goals;

/// <summary>
/// Marginal values under a goal: of the species that are worst off, or in the futures that turn out worst. For one
/// thread.
/// </summary>
internal sealed class GoalMarginals(Goal goal, int lots)
{
    private const double Pace = 0.03;
    private const int Remembered = 50;

    // What the other futures count for. In the worst the species may be gone, and they then show no way to go.
    private const double OutsideTail = 0.03;

    private readonly SpeciesWeights? species = goal.IsBySpecies
        ? new(goal, null, new SpeciesScale(goal.Measures))
        : null;
    private readonly Queue<double> recent = new();
    private readonly double[] own = new double[lots];

    /// <inheritdoc cref="MarginalPass.Run"/>
    public void Run(MarginalPass pass, bool[] bought, IFuture future, double[] marginals)
    {
        pass.Scale = species?.Scale;
        if (species is not null)
        {
            pass.Run(bought, future, marginals);
            species.Observe();
            species.Move(Pace);
            return;
        }

        Array.Clear(own);
        var value = pass.Run(bought, future, own);
        var weight = recent.Count(other => other < value) <= goal.Risk * recent.Count ? 1 : OutsideTail;
        for (var lot = 0; lot < own.Length; lot++)
        {
            marginals[lot] += weight * own[lot];
        }

        recent.Enqueue(value);
        if (recent.Count > Remembered)
        {
            recent.Dequeue();
        }
    }
}
