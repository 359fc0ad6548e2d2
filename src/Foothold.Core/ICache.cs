namespace Foothold.Core;

/// <summary>Keeps what is slow to make for later steps. It only saves time.</summary>
internal interface ICache
{
    /// <param name="size">In bytes.</param>
    T GetOrAdd<T>(string key, Func<T> load, Func<T, long> size)
        where T : notnull;
}
