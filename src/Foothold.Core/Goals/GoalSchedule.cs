using Foothold.Core.Consensus;
using Foothold.Core.Cuts;

namespace Foothold.Core.Goals;

/// <summary>
/// The tasks of each round under a goal. They start short, and grow by counted work until each takes a few seconds.
/// </summary>
internal sealed class GoalSchedule(GoalProblem problem)
{
    private const long TaskWork = 2 * Effort.Second;
    private const int Pairs = 2;

    // Branching begins once a risk's weights have settled, or at once on samples of few nodes in all.
    private const int FirstBranchingRound = 6;
    private const int LastCuttingRound = 12;
    private const long FewNodes = 5_000;

    public bool MayBranch(GoalState state) =>
        !problem.Settings.IsAuto
        && state.Relaxation.Cuts > 0
        && ConsensusStopping.FitsBranching(problem.Settings, state.Relaxation.Nodes, problem.Supply.Samples);

    public GoalTask[] Next(GoalState state) =>
        [.. Solving(state), .. Many(GoalTaskKind.Greedy, state.Rounds == 1 && !problem.SeeksLeastCost ? 1 : 0, 0)];

    /// <summary>
    /// The round after the solve has stopped. For the least cost, the greedy plan gets what the best one costs.
    /// </summary>
    public GoalTask[] Last(GoalState state) =>
        [
            .. Many(GoalTaskKind.Greedy, state.Greedy is null ? 1 : 0, 0),
            .. Many(GoalTaskKind.Measure, problem.Settings.IsAuto && !problem.SeeksLeastCost ? 1 : 0, 0),
        ];

    private GoalTask[] Solving(GoalState state)
    {
        var growth = 1L << Math.Min(state.Rounds, 20);
        var passes = Math.Clamp(Math.Min(100 * growth, TaskWork / (2 * state.PassWork)), 160, 8000);
        var perCut = Math.Max(
            state.Relaxation.Work,
            state.PassWork * (problem.Settings.IsAuto && !problem.Goal.IsBySpecies ? 200 : 4)
        );
        var cuts = Math.Clamp(Math.Min(32 * growth, TaskWork / perCut), 8, 16_384);
        var isSmall = state.Relaxation.Nodes * problem.Supply.Samples <= FewNodes;
        if (
            !MayBranch(state)
            || (state.Rounds < (problem.Goal.IsBySpecies ? FirstBranchingRound / 2 : FirstBranchingRound) && !isSmall)
        )
        {
            return [.. Many(GoalTaskKind.Search, Pairs, passes), .. Many(GoalTaskKind.Cuts, Pairs, cuts)];
        }

        var open = state.Frontier is { } stored ? Frontier.FromBytes(stored).Open.Count : 1;
        return
        [
            .. Many(
                GoalTaskKind.Branch,
                Math.Clamp(open, 1, Pairs),
                Math.Min(3 * TaskWork, (Effort.Second / 2) << Math.Min(state.Slices, 20))
            ),
            .. Many(GoalTaskKind.Search, !isSmall && state.Rounds - state.ImprovedIn <= 2 ? 1 : 0, passes),
            .. Many(GoalTaskKind.Cuts, !problem.Goal.IsBySpecies && state.Rounds <= LastCuttingRound ? 1 : 0, cuts),
        ];
    }

    private static IEnumerable<GoalTask> Many(GoalTaskKind kind, int count, long size) =>
        Enumerable.Range(0, count).Select(place => new GoalTask(kind, place, size));
}
