namespace Foothold.Runs.Pipeline;

/// <summary>Deals the parts of several solves out to the tasks of one round, and sorts their results back.</summary>
/// <param name="partsBySolve">How many parts each solve has.</param>
internal sealed class FanOut(IEnumerable<int> partsBySolve)
{
    private readonly List<(int Solve, int Part)> parts =
    [
        .. partsBySolve.SelectMany((count, solve) => Enumerable.Range(0, count).Select(part => (solve, part))),
    ];

    public int Tasks => Math.Min(parts.Count, Round.MostTasks);

    public int MostPartsPerTask => (parts.Count + Round.MostTasks - 1) / Round.MostTasks;

    /// <summary>How many tasks it takes to deal out some samples.</summary>
    public static int TasksFor(int samples, int perTask) =>
        Math.Min(Round.MostTasks, (samples + perTask - 1) / perTask);

    /// <param name="work">Takes a solve and one of its parts.</param>
    public T[] Work<T>(int task, Func<int, int, T> work)
    {
        var first = (int)((long)task * parts.Count / Tasks);
        var end = (int)((task + 1L) * parts.Count / Tasks);
        return [.. parts[first..end].Select(part => work(part.Solve, part.Part))];
    }

    /// <param name="outputs">Of all tasks, in order.</param>
    public ILookup<int, T> BySolve<T>(T[][] outputs) =>
        parts.Zip(outputs.SelectMany(output => output)).ToLookup(pair => pair.First.Solve, pair => pair.Second);
}
