using Foothold.Core.Relaxation;
using Foothold.Core.Search;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;

namespace Foothold.Core.Goals;

/// <summary>Looks for a better plan under a goal, by ascent on the odds of buying. For one thread.</summary>
/// <param name="passes">For each ascent; races get a multiple of it.</param>
/// <param name="risk">For each lower limit of a race.</param>
internal sealed class GoalSearch(
    GoalProblem problem,
    FutureSeries futures,
    int passes,
    RiskShare risk,
    ulong key,
    Effort effort
)
{
    private const int MostTries = 4;
    private const int RaceLength = 3;

    // On fresh futures a plan must pass its targets by a margin, to be shown to meet them.
    private const double Headroom = 1.02;

    private SplitMix random = new(key);

    /// <summary>The better of the best plan and a new one.</summary>
    public GoalPlan Highest(GoalState state, int turn)
    {
        var plan = Ascend(problem.Space, StartOf(state, turn), richness: turn % 4 == 3 ? 4 : 1);
        return Race([state.Best.Lots, plan], RaceLength * passes).MaxBy(one => one.Lead) ?? state.Best;
    }

    /// <summary>A good plan with no state, as <see cref="Consensus.QuickPlan"/> makes for the mean.</summary>
    /// <param name="known">Stays, as far as the market allows it, unless another leads it.</param>
    public int[] Improve(int[] known)
    {
        int[][] plans =
        [
            problem.Market.Fill(known),
            Ascend(problem.Space, Near(known), richness: 1),
            Ascend(problem.Space, RelaxedPoint.Even(problem.Market).Shares(), richness: 3),
        ];
        return Race(plans, passes / 2).MaxBy(plan => plan.Lead)?.Lots ?? plans[0];
    }

    /// <summary>The cheapest plan that it finds to meet the targets; null if none does.</summary>
    public GoalPlan? Cheapest(GoalState state, int turn)
    {
        var committed = problem.Market.Committed;
        var dearest = problem.CostOf(state.Best.Lots) - committed;
        var spend =
            state.Rounds == 1
                ? dearest / (turn % 2 == 0 ? 10 : 3)
                : dearest - (random.NextDouble() * (dearest + committed - state.CostBound) / 2);
        var wanted = futures.Count is null ? Headroom : Goal.Met;
        var start = StartOf(state, turn);
        for (var tried = 1; tried <= MostTries && !effort.Stopped; tried++)
        {
            var plan = Ascend(problem.SpaceAt(committed + spend), start, richness: tried == 1 && turn % 4 == 3 ? 4 : 1);
            var score = Race([plan], passes / 4)[0].Score;
            if (score >= wanted || tried == MostTries)
            {
                return Trim(plan);
            }

            // Value usually grows more slowly than spending.
            spend *= Math.Clamp(Math.Pow(wanted / score, 1.3), 1.01, 3);
            start = Near(plan);
        }

        return null;
    }

    private double[] StartOf(GoalState state, int turn) =>
        turn % 2 == 0 || state.Rounds == 1 ? state.Relaxation.Point.Shares() : Near(state.Best.Lots);

    private double[] Near(int[] plan) => Array.ConvertAll(problem.Space.Mask(plan), isBought => isBought ? 0.8 : 0);

    private GoalPlan[] Race(IReadOnlyList<int[]> plans, int count) =>
        GoalRace.Run(problem.Space, problem.Goal, plans, futures, count, risk, effort);

    private int[] Ascend(PlanSpace space, double[] start, double richness)
    {
        var ascent = new PurchaseAscent(space, random.Next(), effort)
        {
            RunPass = new GoalMarginals(problem.Goal, space.Lots).Run,
        };
        var plan = IdleLots.Drop(
            space,
            ascent.Run(start, richness, futures, passes),
            futures,
            futures.Count ?? passes / 8,
            effort
        );
        return new GreedySearch(space, futures, effort).Complete(plan);
    }

    // Gives up ever more of the lots that do least for their cost. Each plan holds the next, so the tests stop at the
    // first that fails, and one risk covers them all.
    private GoalPlan? Trim(int[] plan)
    {
        var losses = new double[problem.Space.Lots];
        var (pass, marginals) = (
            new MarginalPass(problem.Space, effort),
            new GoalMarginals(problem.Goal, losses.Length)
        );
        var bought = problem.Space.Mask(plan);
        for (var done = 0; done < futures.AtMost(passes / 8) && !effort.Stopped; done++)
        {
            marginals.Run(pass, bought, futures.Next(), losses);
        }

        int[] order = [.. plan.OrderBy(lot => losses[lot] / (problem.Market.Costs[lot] + double.Epsilon))];
        var counts = Enumerable
            .Range(0, ScoringPass.MostPlans)
            .Select(step => Math.Min(order.Length, Math.Max(step, order.Length * step * step / 8000)))
            .Distinct();
        return Race([.. counts.Select(count => order[count..].Order().ToArray())], RaceLength * passes)
            .TakeWhile(one => one.MeetsTargets)
            .LastOrDefault();
    }
}
