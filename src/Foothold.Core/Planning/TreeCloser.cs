using Foothold.Core.Cuts;
using Foothold.Core.Decomposition;
using Foothold.Core.Markets;

namespace Foothold.Core.Planning;

/// <summary>
/// Branch-and-cut on all samples, in slices. Each slice deals the open nodes out to several parts. Their number and
/// their work follow from the slice's number alone, so that the result does not depend on how many run at once.
/// </summary>
internal sealed class TreeCloser(ICascadeStore store, Market market, int[] samples, double gap) : ICloser
{
    private const int MostParts = 16;

    // Work for each step of the circuits. It starts small, to have nodes to deal out, and doubles with each slice.
    private const long FirstWork = 1_200;
    private const int Doublings = 4;
    private const long MostWork = 30 * Effort.Second;

    public Slice Begin(SolveState state, CancellationToken stop) =>
        new(Frontier.Root(market.Lots, state.Bound * samples.Length).ToBytes(), 1, state.Bound, null);

    public SlicePart Work(SolveState state, int part, CancellationToken stop)
    {
        // Part 0 of a slice always exists; it stands in for a part that the last slice did not have.
        var earlier =
            state.Slices == 0
                ? store.ReadCuts(ClusterSolver.StartCuts)
                : store.ReadCuts(CutsOf(state.Slices - 1, part)) ?? store.ReadCuts(CutsOf(state.Slices - 1, 0));
        using var solver = new ClusterSolver(store, market, samples, earlier, null, null, stop);
        solver.Resume();
        solver.Tree.Offer(state.Best?.Point.Indices ?? []);
        var work = Math.Min(
            MostWork,
            (FirstWork * (solver.Objective.Size + 50_000)) << Math.Min(state.Slices, Doublings)
        );
        var left = solver.Tree.Explore(FrontierOf(state).Share(part, state.Parts), new Tolerance(gap), work);
        solver.KeepCuts(CutsOf(state.Slices, part));
        return new SlicePart(left.ToBytes(), solver.Best());
    }

    public Slice Gather(SolveState state, IReadOnlyList<SlicePart?> parts, CancellationToken stop)
    {
        var before = FrontierOf(state);
        var frontier = Frontier.Merge(
            before,
            [
                .. parts.Select(
                    (part, i) => part is null ? before.Share(i, parts.Count) : Frontier.FromBytes(part.CloserState)
                ),
            ]
        );
        var found = parts.Select(part => part?.Found).OfType<Proposal>().MaxBy(proposal => proposal.Value);

        // A part costs some setting up, so it should have a few nodes; pairs suit the usual core counts.
        var wanted = Math.Min(MostParts, 2 << Math.Min(state.Slices / 2, Doublings));
        var count = Math.Min(frontier.Open.Count, Math.Clamp(frontier.Open.Count / 16 * 2, 2, wanted));
        return new Slice(frontier.ToBytes(), count, frontier.Bound / samples.Length, found);
    }

    private static string CutsOf(int slice, int part) => $"slice{slice}-{part}";

    private static Frontier FrontierOf(SolveState state) => Frontier.FromBytes(state.CloserState ?? []);
}
