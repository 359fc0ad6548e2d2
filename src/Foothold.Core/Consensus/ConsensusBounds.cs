using Foothold.Core.Cuts;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Core.Validation;

namespace Foothold.Core.Consensus;

/// <summary>The fan-in's bound: the least that the cuts, the replicates and branching give.</summary>
internal sealed class ConsensusBounds(Problem problem, ConsensusSettings settings)
{
    // Until then a relaxation is too rough to tell whether the looser one is of use.
    private const int FirstComparedRound = 3;
    private const double Near = 1.005;

    private readonly Aim aim = Aim.Of(problem, settings);

    private HighestValue Highest => field ??= new HighestValue(problem);

    public GapEvidence First() =>
        problem.Futures.IsUnlimited
            ? GapEvidence.Below(Highest.Score)
            : GapEvidence.Below(Sharpen(problem, Highest.Score)) with
            {
                IsProven = true,
            };

    /// <summary>With whole weights, a bound on a plain mean falls to the next value that a plan can have.</summary>
    public static double Sharpen(Problem problem, double bound, int? samples = null) =>
        WholeValues.RoundDown(
            bound,
            samples ?? problem.Futures.Samples,
            problem.Objective.IsPlain && problem.Map.Weights.All(double.IsInteger)
        );

    /// <param name="state">With the round's cuts pooled, and its race decided.</param>
    /// <param name="winner">Among the contenders that the tasks saw.</param>
    public ConsensusState After(ConsensusState state, RoundOutputs round, int winner)
    {
        state = round.FirstTask(TaskKind.Cuts) is { } cuts
            ? AfterCuts(state, round, cuts.Budget)
            : state with
            {
                LastRoundWithoutCuts = state.Rounds,
            };
        if (round is { Replicates: [_, ..] replicates } && round.FirstTask(TaskKind.Replicate) is { } task)
        {
            state = AfterReplicates(state, replicates, task, winner);
        }

        return round is { Frontiers: [_, ..] parts } && round.FirstTask(TaskKind.Branch) is { } branch
            ? AfterBranching(state, parts, branch.Budget)
            : state;
    }

    private static Func<double, double> UpTo(double tried, double ceiling) =>
        budget => budget <= tried ? ceiling : double.PositiveInfinity;

    private ConsensusState AfterCuts(ConsensusState state, RoundOutputs round, double tried)
    {
        var risk = RiskShare.OfCeiling(state.Rounds).Among(state.Relaxations.Length);
        var best = state.Evidence.Score;
        var relaxations = state.Relaxations;
        foreach (var place in Enumerable.Range(0, relaxations.Length).Where(place => round.CutsOf(place) is not []))
        {
            state = aim.AfterBound(state, budget => CeilingWithin(place, budget), tried);
        }

        // The problem's own relaxation is the tighter in the end, so once it has caught up it gets all the work.
        var isOvertaken =
            relaxations.Length > 1
            && state.Rounds >= FirstComparedRound
            && Maximum(0, tried) <= Near * Maximum(1, tried);
        return isOvertaken ? state with { Relaxations = relaxations[..1] } : state;

        double Maximum(int place, double budget) =>
            relaxations[place].Maximum(problem.Relaxations[place].Market.Within(budget));

        double CeilingWithin(int place, double budget) =>
            problem.Futures.IsUnlimited
                ? relaxations[place]
                    .UpperLimit(Maximum(place, budget), Highest.Within(budget), best, problem.Objective.Statistic, risk)
                : Sharpen(problem, Math.Min(Maximum(place, budget), Highest.Within(budget).Min()));
    }

    private ConsensusState AfterReplicates(ConsensusState state, Replicate[] replicates, ConsensusTask task, int winner)
    {
        var before = state.Replicates ?? new ReplicateRound(0, 0, 0, 0);
        var risk = RiskShare.OfReplicates(before.Number + 1);
        var samples = (int)task.Size;
        var gap = aim.Gap(state);
        if (problem.Objective.IsPlain)
        {
            var gaps = Moments.Of(replicates.Select(one => one.Bounds[0] - one.Scores[winner]));
            state = state with { Evidence = state.Evidence.AfterReplicates(risk, gaps, samples) };
        }
        else if (state.Evidence.Score is { } best)
        {
            // From the lowest budget up, no ceiling is below the one before. So one risk covers them all.
            var ceiling = 0.0;
            foreach (var (step, budget) in replicates[0].Budgets.Index().Reverse())
            {
                var all = Moments.Of(replicates.Select(one => one.Bounds[step]));
                ceiling = Math.Max(
                    ceiling,
                    GapEvidence.CeilingOf(risk, all, samples, best, Highest.Within(budget).Max())
                );
                state = aim.AfterBound(state, UpTo(budget, ceiling), budget);
            }
        }

        var fruitless = before.Fruitless + (aim.Gap(state) < gap ? 0 : 1);
        return state with { Replicates = new(before.Number + 1, samples, replicates.Max(one => one.Work), fruitless) };
    }

    private ConsensusState AfterBranching(ConsensusState state, Frontier[] parts, double tried)
    {
        var frontier = Frontier.Merge(state.Frontier is { } stored ? Frontier.FromBytes(stored) : parts[0], parts);
        state = state with { Frontier = frontier.ToBytes(), Slices = state.Slices + 1 };
        return aim.AfterBound(state, UpTo(tried, frontier.Bound / problem.Futures.Samples), tried);
    }
}
