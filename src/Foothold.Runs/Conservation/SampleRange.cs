using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Some consecutive samples of a series, dealt out to tasks.</summary>
internal readonly record struct SampleRange(int First, int Count)
{
    /// <summary>How many samples a task of selection or validation takes.</summary>
    public const int FreshPerTask = 250;

    /// <summary>Turns scores by share, plan and sample into scores by plan and sample. A share may be empty.</summary>
    public static double[][] Join(IEnumerable<double[][]> shares)
    {
        var filled = shares.Where(share => share.Length > 0).ToList();
        var plans = filled.Count == 0 ? 0 : filled[0].Length;
        return [.. Enumerable.Range(0, plans).Select(plan => filled.SelectMany(share => share[plan]).ToArray())];
    }

    public IEnumerable<int> Numbers() => Enumerable.Range(First, Count);

    public int Tasks(int perTask) => Math.Min(Round.MostTasks, (Count + perTask - 1) / perTask);

    public SampleRange Share(int task, int tasks)
    {
        var (from, to) = ((int)((long)task * Count / tasks), (int)((task + 1L) * Count / tasks));
        return new SampleRange(First + from, to - from);
    }
}
