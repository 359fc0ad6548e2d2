using System.Text.Json;

namespace Foothold.Core.Decomposition;

/// <summary>A kind of round of a solve, as <see cref="SolveLoop"/> sees it.</summary>
internal interface ISolvePhase
{
    Phase Phase { get; }

    JsonElement Work(SolveState state, int part, CancellationToken stop);

    SolveState Gather(SolveState state, IReadOnlyList<JsonElement?> parts, CancellationToken stop);
}

/// <typeparam name="TPart">What one part of the fan-out leaves for the fan-in.</typeparam>
internal abstract class SolvePhase<TPart>(Phase phase) : ISolvePhase
    where TPart : class
{
    public Phase Phase => phase;

    JsonElement ISolvePhase.Work(SolveState state, int part, CancellationToken stop) =>
        StoredJson.ToElement(Work(state, part, stop));

    SolveState ISolvePhase.Gather(SolveState state, IReadOnlyList<JsonElement?> parts, CancellationToken stop) =>
        Gather(state, [.. parts.Select(part => part is { } json ? StoredJson.Read<TPart>(json) : null)], stop);

    protected abstract TPart Work(SolveState state, int part, CancellationToken stop);

    /// <param name="parts">Null for a part that was stopped before it began.</param>
    protected abstract SolveState Gather(SolveState state, TPart?[] parts, CancellationToken stop);
}
