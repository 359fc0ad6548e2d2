namespace Foothold.Core.Decomposition;

/// <summary>A part of a flat MIP's search, and a bound on it.</summary>
/// <param name="Settled">By first-stage variable: whether it is held at 1 or at 0. The others are free.</param>
internal sealed record FlatPart(Dictionary<int, bool> Settled, double Bound);

/// <summary>
/// Goes on with a flat MIP that did not end within one step. SCIP's own tree cannot be stored, so a part of the search
/// that a slice does not finish is halved on one binary variable, and each half is a MIP for a later slice.
/// </summary>
/// <param name="binaries">The first-stage variables to halve on, the most telling first.</param>
/// <param name="solve">
/// Solves the MIP with some variables settled. Its proposal has a value that the point reaches.
/// </param>
internal sealed class FlatCloser(
    int[] binaries,
    double gap,
    Func<Dictionary<int, bool>, CancellationToken, Answer> solve
) : ICloser
{
    private const int MostParts = 2;

    public Slice Begin(SolveState state, CancellationToken stop) =>
        SliceOf(Halve(new FlatPart([], state.Bound), state.Best), double.NegativeInfinity, state.Best);

    public SlicePart Work(SolveState state, int part, CancellationToken stop)
    {
        var open = Read(state.CloserState).Open[part];
        var answer = solve(open.Settled, stop);
        var found = answer.Proposals.FirstOrDefault();
        open = open with { Bound = Math.Min(open.Bound, answer.Bound) };
        var left = stop.IsCancellationRequested
            ? new Search(Halve(open, found ?? state.Best), double.NegativeInfinity)
            : new Search([], open.Bound);
        return new SlicePart(StoredJson.Write(left), found);
    }

    public Slice Gather(SolveState state, IReadOnlyList<SlicePart?> parts, CancellationToken stop)
    {
        var before = Read(state.CloserState);
        var done = parts.OfType<SlicePart>().ToList();
        var left = done.ConvertAll(part => Read(part.CloserState));
        var untouched = before.Open.Where((_, place) => parts.ElementAtOrDefault(place) is null);
        var setAside = left.Append(before).Max(search => search.SetAside);
        var best = done.Select(part => part.Found).Prepend(state.Best).MaxBy(found => found?.Value);
        return SliceOf([.. untouched, .. left.SelectMany(search => search.Open)], setAside, best);
    }

    private static Search Read(byte[]? bytes) => StoredJson.Read<Search>(bytes ?? []);

    private Slice SliceOf(FlatPart[] parts, double setAside, Proposal? best)
    {
        var enough = best is null ? double.NegativeInfinity : new Tolerance(gap).Above(best.Value);
        var bounds = parts.Select(part => part.Bound).Append(setAside).ToList();
        var search = new Search(
            [.. parts.Where(part => part.Bound > enough).OrderByDescending(part => part.Bound)],
            bounds.Where(bound => bound <= enough).Append(setAside).Max()
        );
        return new Slice(StoredJson.Write(search), Math.Min(search.Open.Length, MostParts), bounds.Max(), best);
    }

    // A variable that a good point uses changes both halves; most others leave one half as hard as the whole.
    private FlatPart[] Halve(FlatPart part, Proposal? good)
    {
        var free = binaries.Except(part.Settled.Keys).ToArray();
        if (free.Length == 0)
        {
            return [part];
        }

        var chosen = free.Intersect(good?.Point.Indices ?? []).FirstOrDefault(free[0]);
        return
        [
            part with
            {
                Settled = new(part.Settled) { [chosen] = true },
            },
            part with
            {
                Settled = new(part.Settled) { [chosen] = false },
            },
        ];
    }

    /// <param name="SetAside">The highest bound of any part that is finished, or not worth searching.</param>
    private sealed record Search(FlatPart[] Open, double SetAside);
}
