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

    [JsonIgnore]
    public RunKey Key => new(Id, Token);

    [JsonIgnore]
    public Launch Launch => new(Key, Relaunches);

    [JsonIgnore]
    public bool HasEnded => Status is not (RunStatus.Queued or RunStatus.Running);

    [JsonIgnore]
    public DateTimeOffset Deadline => (Started ?? Created) + TimeSpan.FromSeconds(TimeLimit) + Limits.Grace;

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
}
