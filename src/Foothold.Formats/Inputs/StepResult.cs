using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace Foothold.Formats.Inputs;

/// <summary>
/// What a step of reading gave. It has a value, is absent because the input has none and needs none, or is refused, and
/// then the <see cref="ReadLog"/> says why.
/// </summary>
internal readonly struct StepResult<T>
    where T : class
{
    private readonly T? value;

    /// <param name="value">Null if it is absent.</param>
    public StepResult(T? value) => this.value = value;

    public static StepResult<T> Absent => default;

    public static StepResult<T> Refused => new() { IsRefused = true };

    public bool IsRefused { get; private init; }

    /// <summary>For a caller that knows it to be neither absent nor refused.</summary>
    public T Value => ValueIfAny ?? throw new UnreachableException($"The {typeof(T).Name} is absent.");

    /// <summary>For a caller that knows it not to be refused. Null if it is absent.</summary>
    public T? ValueIfAny => IsRefused ? throw new UnreachableException($"The {typeof(T).Name} was refused.") : value;

    /// <summary>For a step that can go on without the value, whatever the reason that there is none.</summary>
    public bool TryGet([NotNullWhen(true)] out T? found)
    {
        found = value;
        return found is not null;
    }

    /// <inheritdoc cref="TryGet"/>
    [return: NotNullIfNotNull(nameof(standIn))]
    public T? Or(T? standIn) => value ?? standIn;
}
