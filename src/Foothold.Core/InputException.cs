namespace Foothold;

/// <summary>The input cannot be used as it is. Trying again will not help; the problems say what will.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports every problem found, of which there is at least one.</summary>
    public InputException(IReadOnlyList<InputProblem> problems)
        : base(string.Join(Environment.NewLine, problems)) => Problems = problems;

    internal InputException(string file, string? place, string cause, string cure)
        : this([new InputProblem(file, place, cause, cure)]) { }

    /// <summary>The problems, in the order in which they were found.</summary>
    public IReadOnlyList<InputProblem> Problems { get; }
}

/// <summary>One thing that is wrong with the input.</summary>
/// <param name="File">The file as the user named it, or the option at fault.</param>
/// <param name="Place">Where in the file, such as "row 12, column cost"; null for the file as a whole.</param>
/// <param name="Cause">A sentence on what is wrong.</param>
/// <param name="Cure">A sentence on what to do about it.</param>
public sealed record InputProblem(string File, string? Place, string Cause, string Cure)
{
    /// <summary>The problem on one line.</summary>
    public override string ToString() => $"{File}{(Place is null ? "" : ", " + Place)}: {Cause} {Cure}";
}
