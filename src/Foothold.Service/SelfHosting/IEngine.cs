using Foothold.Service.Runs;

namespace Foothold.Service.SelfHosting;

/// <summary>Drives runs inside this process.</summary>
internal interface IEngine : IOrchestrations, IAsyncDisposable
{
    /// <summary>Does what is needed to start and query runs, and leaves them queued.</summary>
    Task PrepareAsync();

    Task StartWorkingAsync();
}
