namespace Foothold.Runs.Pipeline;

/// <summary>What a host has for one run.</summary>
/// <param name="Workers">How many tasks can be counted on to run at once.</param>
/// <param name="Bytes">The memory that one process may have.</param>
internal sealed record Machine(int Workers, long Bytes)
{
    /// <summary>With the limit of its container or its heap, if this process has one.</summary>
    public static Machine Here(int workers) => new(workers, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
}
