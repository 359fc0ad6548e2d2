using Foothold.Core.Problems;
using Foothold.Core.Search;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>
/// What the loop leaves open: which budgets its tasks try, who wins a race, and what gap is closed. This one seeks the
/// highest score within the whole budget.
/// </summary>
internal class Aim(ConsensusSettings settings)
{
    // Of the target gap. A smaller lead is not worth what is known of the best plan so far.
    private const double SlightLead = 0.1;

    // The gap is stated as a share of the validated score, which differs a little from the races' estimate.
    private const double Headroom = 0.98;

    /// <summary>How many rounds the greedy method takes: here one for the plan, and one for its race.</summary>
    public virtual int GreedyRounds => 2;

    /// <summary>The greedy plan within the whole budget is what the answer is compared with.</summary>
    public virtual bool NeedsBaseline => true;

    public static Aim Of(Problem problem, ConsensusSettings settings) =>
        problem.Objective.SeeksLeastCost ? new LeastCostAim(problem, settings) : new Aim(settings);

    /// <summary>See <see cref="ConsensusTask.Budget"/>.</summary>
    public virtual double BudgetFor(ConsensusState state, ConsensusTask task) => double.PositiveInfinity;

    /// <summary>The budgets that a replicate bounds, from the highest down.</summary>
    public virtual double[] BudgetsOf(ConsensusState state, ConsensusTask replicate) => [replicate.Budget];

    /// <param name="start">By lot: the chance of buying it at first.</param>
    public virtual int[][] Search(
        PlanSearch search,
        ConsensusState state,
        ConsensusTask task,
        double[] start,
        double richness
    ) => [search.Highest(start, richness)];

    /// <param name="standings">Of the state's contenders.</param>
    /// <param name="isLast">No later race will narrow what is known of the winner.</param>
    public virtual int Winner(ConsensusState state, Standings standings, bool isLast)
    {
        var evidence = state.Evidence;
        var winner = standings.Winner(errors: evidence.IsProven ? 0 : 1);
        var isSlight = standings.Leads[winner].Mean < SlightLead * settings.Gap * standings.Scores[0].Value;
        var widensGap = evidence.AfterRace(standings, winner, state.Rounds).Limit > evidence.Limit;
        return (isLast || isSlight) && widensGap ? 0 : winner;
    }

    /// <summary>With another best plan, of which the evidence already speaks.</summary>
    public virtual ConsensusState WithBest(ConsensusState state, int[] plan) => state with { Best = plan };

    /// <param name="ceilingWithin">By budget: an upper limit on the score of any plan within it.</param>
    /// <param name="tried">The budget that the limit was made for.</param>
    public virtual ConsensusState AfterBound(ConsensusState state, Func<double, double> ceilingWithin, double tried) =>
        state with
        {
            Evidence = state.Evidence.AfterCeiling(ceilingWithin(double.PositiveInfinity)),
        };

    /// <summary>What progress shows.</summary>
    public virtual (double? Value, double? Bound) Figures(ConsensusState state) =>
        (state.Evidence.Score?.Value, state.Evidence.Bound);

    /// <summary>As a share.</summary>
    public virtual double Gap(ConsensusState state) => state.Evidence.Share;

    public virtual bool IsReached(ConsensusState state) =>
        Gap(state) <= (state.Evidence.IsProven ? settings.Gap : Headroom * settings.Gap) + Tolerance.Negligible;
}
