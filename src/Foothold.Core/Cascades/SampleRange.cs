namespace Foothold.Core.Cascades;

/// <summary>Some consecutive samples of a series.</summary>
internal readonly record struct SampleRange(int First, int Count)
{
    public IEnumerable<int> Numbers() => Enumerable.Range(First, Count);

    /// <summary>One of several parts of nearly equal size, from 0.</summary>
    public SampleRange Share(int part, int parts)
    {
        var from = (int)((long)part * Count / parts);
        var to = (int)((part + 1L) * Count / parts);
        return new SampleRange(First + from, to - from);
    }
}
