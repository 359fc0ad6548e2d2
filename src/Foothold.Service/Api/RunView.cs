using Foothold.Service.Runs;

namespace Foothold.Service.Api;

/// <summary>A run as callers see it.</summary>
internal sealed record RunView
{
    public required string Id { get; init; }

    public required RunStatus Status { get; init; }

    public string? Scenario { get; init; }

    public string? Schedule { get; init; }

    public RunOptions? Options { get; init; }

    public string? Stage { get; init; }

    public int Iteration { get; init; }

    public double? Value { get; init; }

    public double? Bound { get; init; }

    public double? Gap { get; init; }

    public double? TrueGap { get; init; }

    public double? Expected { get; init; }

    public string? StopReason { get; init; }

    public string? Error { get; init; }

    public bool CancelRequested { get; init; }

    public DateTimeOffset? Created { get; init; }

    public DateTimeOffset? Started { get; init; }

    public DateTimeOffset? Finished { get; init; }

    /// <summary>The outputs of a run that has ended. Left out of lists.</summary>
    public IReadOnlyList<string>? Files { get; init; }

    public static RunView Of(RunRecord run) =>
        new()
        {
            Id = run.Id,
            Status = run.Status,
            Scenario = run.Request.Scenario,
            Schedule = run.Occurrence?.Schedule,
            Options = run.Request.Options,
            Stage = run.Progress?.Stage,
            Iteration = run.Progress?.Iteration ?? 0,
            Value = run.Progress?.Value,
            Bound = run.Progress?.Bound,
            Gap = run.Progress?.Gap,
            TrueGap = run.Progress?.TrueGap,
            Expected = run.Progress?.Expected,
            StopReason = run.StopReason,
            Error = run.Error,
            CancelRequested = run.CancelRequested,
            Created = run.Created,
            Started = run.Started,
            Finished = run.Finished,
        };
}
