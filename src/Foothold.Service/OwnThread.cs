namespace Foothold.Service;

/// <summary>
/// Keeps long computations off the thread pool, which must stay free to renew leases and answer requests.
/// </summary>
internal static class OwnThread
{
    public static Task<T> Run<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
