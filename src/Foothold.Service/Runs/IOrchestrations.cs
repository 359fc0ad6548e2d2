namespace Foothold.Service.Runs;

internal enum OrchestrationState
{
    Missing,
    Live,

    /// <summary>It returned, or somebody terminated it.</summary>
    Ended,

    /// <summary>The engine gave it up. The orchestrator never throws, so the fault was its host's.</summary>
    Failed,
}

/// <summary>What the service asks of a Durable engine: the Functions host's, or its own.</summary>
internal interface IOrchestrations
{
    /// <summary>Never replaces an instance that exists, in whatever state.</summary>
    Task StartAsync(Launch launch);

    Task<OrchestrationState> StateAsync(Launch launch);

    /// <summary>Does not stop activities that are running.</summary>
    Task TerminateAsync(Launch launch);

    /// <summary>Removes the histories of ended instances created before a time, and counts them.</summary>
    Task<int> PurgeEndedAsync(DateTimeOffset before);
}
