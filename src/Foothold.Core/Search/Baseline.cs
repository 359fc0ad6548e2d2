using Foothold.Core.Problems;

namespace Foothold.Core.Search;

/// <summary>The greedy plan that every result is compared with, the same whichever step asks for it.</summary>
internal static class Baseline
{
    private const int RaceFutures = 500;
    private const long MostWork = Effort.Second / 2;

    // What a whole life on a lot counts for, in each try. An early choice can lead greedy astray, so where tries are
    // cheap and fresh futures can judge them, the planner makes several and keeps the best.
    private static readonly double[] Lifetimes = [0, 0.3, 1, 3];

    /// <param name="stop">Makes it spend what is left in haste.</param>
    public static GreedyPlan Plan(Problem problem, CancellationToken stop)
    {
        var effort = new Effort(stop);
        var futures = problem.Futures.ForSearch(problem.Futures.KeyOf(0, int.MaxValue), CancellationToken.None);
        List<GreedyPlan> tries = [];
        foreach (var lifetime in Lifetimes)
        {
            tries.Add(
                new GreedySearch(problem, futures, effort) { TenancyWeight = lifetime / problem.Futures.Horizon }.Plan()
            );
            if (futures.Count is not null || !effort.Before(MostWork))
            {
                break;
            }
        }

        if (tries.Count == 1)
        {
            return tries[0];
        }

        var race = problem.Judge([.. tries.Select(plan => plan.Lots)], futures, RaceFutures, effort);
        return tries[race.Winner(0)] with { IsFinished = !effort.Stopped };
    }
}
