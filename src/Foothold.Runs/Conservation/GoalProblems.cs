using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Goals;
using Foothold.Core.Landscapes;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Runs.Conservation;

/// <summary>A run's solves as its goal sees them.</summary>
internal sealed class GoalProblems(ConservationRun run)
{
    private readonly ConservationConfig config = run.Config;

    public GoalProblem Of(int solve)
    {
        var space = run.SpaceOf(solve);
        return new GoalProblem(
            config.Goal,
            config.Goal.IsBySpecies ? space with { Map = run.Instance.UnweightedSites } : space,
            run.SupplyOf(solve),
            run.ConsensusSettings,
            most => config.MarketOf(solve, most),
            Circuits
        );
    }

    /// <summary>What the map can hold, in the terms in which results state a value.</summary>
    public double HighestValueOf(int solve) =>
        config.Goal.Objective == Objective.WorstSpecies ? Of(solve).Highest() : HighestValue.Of(run.SpaceOf(solve));

    /// <summary>A good plan in a few seconds and with no bound, by the value that results state.</summary>
    /// <param name="known">Stays, if the market allows it, unless another plan is better.</param>
    public int[] PlanQuickly(Market market, int[] known, CancellationToken stop)
    {
        if (config.Goal.IsPlain || config.Goal.Objective == Objective.LeastCost)
        {
            return run.PlanQuickly(run.SpaceOf(0) with { Market = market }, known, stop);
        }

        var problem = Of(0);
        problem = problem with { Space = problem.Space with { Market = market } };
        var key = problem.Supply.KeyOf(int.MaxValue, 0);
        var futures = problem.Supply.ForSearch(key, CancellationToken.None);
        var effort = new Effort(stop);
        var passes = QuickPlan.PassesFor(problem.Space, known, futures, effort);

        // Nothing is claimed from the limits of its race.
        return new GoalSearch(problem, futures, passes, RiskShare.OfRaces(1), key, effort).Improve(known);
    }

    // Reduced for a sweep's largest budget, which keeps them exact for the smaller ones.
    private Circuit[][] Circuits(CancellationToken stop)
    {
        return run.Context.Cache.GetOrAdd($"{run.Context.CacheKey}/circuits", Build, all =>
            all.Sum(samples => samples.Sum(circuit => 40L * circuit.Steps.Length))
        );

        Circuit[][] Build()
        {
            var market = config.MarketOf(0);
            var measures = Enumerable.Range(0, config.Goal.Measures).ToList();
            var unrollers = measures.ConvertAll(measure => new CascadeUnroller(
                config.Goal.IsBySpecies
                    ? run.Instance.Expansion.Weighted([.. measures.Select(other => other == measure ? 1.0 : 0)])
                    : run.Landscape,
                market,
                run.Horizon
            ));
            var (sampler, reducer) = (run.Instance.TrainingSampler(config), new CascadeReducer(market));
            Circuit[][] circuits = [.. measures.Select(_ => new Circuit[config.Scenario.Samples])];
            for (var sample = 0; sample < config.Scenario.Samples; sample++)
            {
                stop.ThrowIfCancellationRequested();
                var cascade = sampler.Draw(sample);
                foreach (var measure in measures)
                {
                    circuits[measure][sample] = new Circuit(
                        reducer.Reduce(unrollers[measure].Unroll(cascade), stop: CancellationToken.None),
                        market.Lots
                    );
                }
            }

            return circuits;
        }
    }
}
