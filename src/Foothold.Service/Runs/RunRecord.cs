using System.Text.Json.Serialization;
using Foothold.Service.Storage;

namespace Foothold.Service.Runs;

internal enum RunStatus
{
    Queued,
    Running,
    Completed,
    Cancelled,
    Failed,
}

/// <summary>What was asked.</summary>
internal sealed record RunRequest
{
    public required string Scenario { get; init; }

    public required RunOptions Options { get; init; }

    /// <summary>By content: record equality would compare the lists of budgets by reference.</summary>
    public bool SameAs(RunRequest other) => Documents.Encode(this).AsSpan().SequenceEqual(Documents.Encode(other));
}

/// <summary>The schedule that started a run, and the time at which it was due.</summary>
internal sealed record Occurrence(string Schedule, DateTimeOffset Due);

/// <summary>
/// runs/{id}/run.json: the request and where it stands. Creating it claims the id. Callers are told what it says,
/// never what the Durable engine's instance table says, which can lag for good after a crash.
/// </summary>
internal sealed record RunRecord : Document
{
    /// <summary>How often a step that is computing renews <see cref="Heard"/>.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    public required string Id { get; init; }

    public required string Token { get; init; }

    public required RunRequest Request { get; init; }

    /// <summary>The digest of the scenario's files when the run was accepted.</summary>
    public required string Snapshot { get; init; }

    /// <summary>In seconds, with the default filled in.</summary>
    public required double TimeLimit { get; init; }

    public required DateTimeOffset Created { get; init; }

    public Occurrence? Occurrence { get; init; }

    public RunStatus Status { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    public bool CancelRequested { get; init; }

    /// <summary>The round under way. It only grows, so a late copy of a step cannot turn progress back.</summary>
    public int Round { get; init; }

    public RunProgress? Progress { get; init; }

    public string? StopReason { get; init; }

    public string? Error { get; init; }

    /// <summary>When a step was last at work on the run, to within a <see cref="Heartbeat"/>.</summary>
    public DateTimeOffset? Heard { get; init; }

    /// <summary>How many times the run was given a new orchestration.</summary>
    public int Relaunches { get; init; }

    public DateTimeOffset? Relaunched { get; init; }

    /// <summary>
    /// The launch whose steps are taken. Null until one has reached a worker since the last relaunch: the first to do
    /// so goes on and the others retire, so a run that was only queued keeps its place and does no work twice.
    /// </summary>
    public int? Driver { get; init; }

    /// <summary>How many of its orchestrations the engine gave up.</summary>
    public int Failures { get; init; }

    /// <summary>
    /// For how long the run stood still before its relaunches, or while its host was closed or asleep. The time
    /// limit does not count it.
    /// </summary>
    public double LostSeconds { get; init; }

    [JsonIgnore]
    public RunKey Key => new(Id, Token);

    [JsonIgnore]
    public Launch Launch => new(Key, Driver ?? Relaunches);

    [JsonIgnore]
    public bool HasEnded => Status is not (RunStatus.Queued or RunStatus.Running);

    /// <summary>When the time limit began. Null while the run is in the queue.</summary>
    [JsonIgnore]
    public DateTimeOffset? CountsFrom => Started + TimeSpan.FromSeconds(LostSeconds);

    [JsonIgnore]
    public DateTimeOffset? Deadline => CountsFrom + TimeSpan.FromSeconds(TimeLimit) + Limits.Grace;

    [JsonIgnore]
    public string SnapshotBlob => $"{Id}/snapshot/{Snapshot}.zip";

    /// <summary>The record as a step at work leaves it, or null if that needs no write.</summary>
    public RunRecord? AtWork(DateTimeOffset now) =>
        now - Heard < Heartbeat
            ? null
            : this with
            {
                Status = RunStatus.Running,
                Started = Started ?? now,
                Heard = now,
            };

    /// <summary>The record once a new launch has taken over from one that stood still.</summary>
    public RunRecord DrivenBy(int launch, DateTimeOffset now)
    {
        var lost = LostSeconds + ((now - Heard)?.TotalSeconds ?? 0);
        return this with
        {
            Driver = launch,
            Heard = Heard is null ? null : now,

            // A run that stalls again and again must still come to its deadline.
            LostSeconds = Math.Max(LostSeconds, Math.Min(lost, Limits.Grace.TotalSeconds)),
        };
    }

    /// <summary>The record once a step's process has woken. Steps that slept together count that time once.</summary>
    public RunRecord Woken(DateTimeOffset now, TimeSpan slept)
    {
        var silent = Math.Max(0, (now - Heard)?.TotalSeconds ?? 0);
        return this with { Heard = now, LostSeconds = LostSeconds + Math.Min(silent, slept.TotalSeconds) };
    }

    /// <summary>The record once its only host is open again, or null if it has lost no time.</summary>
    public RunRecord? Reopened(DateTimeOffset now) =>
        Heard is { } heard ? this with { Heard = now, LostSeconds = LostSeconds + (now - heard).TotalSeconds } : null;
}
