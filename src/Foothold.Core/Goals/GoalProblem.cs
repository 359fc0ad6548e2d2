using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Landscapes;
using Foothold.Core.Relaxation;
using Foothold.Core.Simulation;

namespace Foothold.Core.Goals;

/// <summary>A solve whose goal is not the plain mean.</summary>
/// <param name="Space">At the whole budget. Its sites have each species' own weights if the goal is by species.</param>
/// <param name="MarketAt">The market for a smaller budget, required parcels included.</param>
/// <param name="Circuits">
/// By measure and training sample, reduced for the whole budget. Throws if it is stopped.
/// </param>
internal sealed record GoalProblem(
    Goal Goal,
    PlanSpace Space,
    FutureSupply Supply,
    ConsensusSettings Settings,
    Func<double, Market> MarketAt,
    Func<CancellationToken, Circuit[][]> Circuits
)
{
    public bool SeeksLeastCost => Goal.Objective == Objective.LeastCost;

    public Market Market => Space.Market;

    /// <summary>No plan within the whole budget scores more, in any future.</summary>
    public double Highest() =>
        Goal.IsBySpecies
            ? Goal.UpperLimit([
                .. Goal.Targets.Select(
                    (_, species) => HighestValue.Of(Space, HighestValue.Alone(species, Goal.Measures))
                ),
            ])
            : HighestValue.Of(Space);

    /// <summary>With the required parcels.</summary>
    public double CostOf(int[] plan) => Market.Committed + Market.CostOf(plan);

    public PlanSpace SpaceAt(double budget) =>
        budget >= Market.Committed + Market.Funds ? Space : Space with { Market = MarketAt(budget) };

    /// <summary>Those that the goal is about: all training samples, or fresh ones.</summary>
    public FutureSeries Futures(ulong key, CancellationToken stop) =>
        Settings.IsAuto ? Supply.ForSearch(key, stop) : Supply.Training(0, Supply.Samples, stop);
}
