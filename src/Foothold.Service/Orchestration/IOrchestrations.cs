using Foothold.Service.Runs;

namespace Foothold.Service.Orchestration;

internal enum OrchestrationState
{
    Missing,
    Live,
    Ended,
}

/// <summary>What the service asks of a Durable engine: the Functions host's, or its own.</summary>
internal interface IOrchestrations
{
    /// <summary>Never replaces an instance that exists, in whatever state.</summary>
    Task StartAsync(RunKey run);

    Task<OrchestrationState> StateAsync(RunKey run);

    /// <summary>Does not stop activities that are running.</summary>
    Task TerminateAsync(RunKey run);

    /// <summary>Removes the histories of ended instances created before a time, and counts them.</summary>
    Task<int> PurgeEndedAsync(DateTimeOffset before);
}
