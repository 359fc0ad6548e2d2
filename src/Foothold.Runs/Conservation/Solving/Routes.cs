using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;

namespace Foothold.Runs.Conservation;

/// <summary>Stored by number. A result names it in camel case.</summary>
internal enum Route
{
    EarlierRun,
    Consensus,
    Cascades,
    ConsensusThenCascades,
}

internal static class Routes
{
    /// <summary>The one place that chooses how a run is solved.</summary>
    /// <param name="solutions">So far.</param>
    /// <returns>Null if the solving is over.</returns>
    public static Route? Next(ConservationRun run, Solution[] solutions)
    {
        if (solutions.Length > 0 && solutions.All(solution => solution.StopReason is not null))
        {
            return solutions.Any(solution => solution.CanBeClosed) ? Route.ConsensusThenCascades : null;
        }

        var suitsCascades = !run.Config.SeeksExpectation && CanUseCascades(run);
        var needsCascades = run.Config.Method is Method.Paper or Method.Flat;
        return suitsCascades && (needsCascades || !run.Instance.Capacity.IsLarge(run.Config))
            ? Route.Cascades
            : Route.Consensus;
    }

    public static ConsensusSettings ConsensusSettingsOf(ConservationRun run)
    {
        var solve = run.Config.Settings.Solve;
        return new(solve.Gap)
        {
            MaxIterations = solve.MaxIterations,
            IsGreedy = solve.Method == Method.Greedy,
            MayBranch = solve is { Close: true, Method: Method.Dd or Method.Exact },
            MustBranch = solve.Method == Method.Exact,
            HandsOver = CanUseCascades(run),
        };
    }

    // That route solves the samples apart, and adds their bounds up.
    private static bool CanUseCascades(ConservationRun run) => run.Config.Scenario.Objective.IsPlain;
}
