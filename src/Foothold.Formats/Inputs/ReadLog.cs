namespace Foothold.Formats.Inputs;

/// <summary>
/// What reading has found so far. Reading goes on after a problem, so that the user sees all of them at once.
/// </summary>
internal sealed class ReadLog
{
    private const int ShownOfAKind = 5;
    private const int MostOfAKind = 10_000;
    private readonly List<InputProblem> problems = [];
    private readonly Dictionary<(string File, string Cure), int> kinds = [];

    /// <summary>How each file was taken: its format, columns and units.</summary>
    public List<string> Understood { get; } = [];

    /// <summary>What was skipped or assumed. The result carries these.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Those of the notes that point to a likely mistake.</summary>
    public HashSet<string> Warnings { get; } = [];

    /// <summary>Each table that was opened, for a page to offer its headings.</summary>
    public List<SeenTable> Tables { get; } = [];

    /// <summary>By path: the sheets or layers of a file that has them.</summary>
    public Dictionary<string, List<string>> Layers { get; } = [];

    public bool HasProblems => problems.Count > 0;

    /// <summary>
    /// Records a problem. Those of one file with one cure are a kind, of which only the first few are listed.
    /// </summary>
    /// <exception cref="InputException">
    /// There are so many of this kind that reading the file further would only take time.
    /// </exception>
    public void Refuse(string file, string? place, string cause, string cure)
    {
        var count = kinds[(file, cure)] = kinds.GetValueOrDefault((file, cure)) + 1;
        if (count <= ShownOfAKind)
        {
            problems.Add(new InputProblem(file, place, cause, cure));
        }
        else if (count == MostOfAKind)
        {
            throw new InputException(
                file,
                place,
                $"Reading stopped here, after {Phrases.Count(count, "problem")} of one kind.",
                "Correct those first."
            );
        }
    }

    public void Warn(string note)
    {
        Notes.Add(note);
        Warnings.Add(note);
    }

    public void Refuse(InputProblem problem) => Refuse(problem.File, problem.Place, problem.Cause, problem.Cure);

    /// <summary>Runs a step that may give up, and records its problems if it does.</summary>
    /// <param name="step">Returns null only for what is absent.</param>
    public StepResult<T> Attempt<T>(Func<T?> step)
        where T : class => Attempt(() => new StepResult<T>(step()));

    /// <summary>The same for a step that may pass on an earlier refusal.</summary>
    public StepResult<T> Attempt<T>(Func<StepResult<T>> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException bad)
        {
            problems.AddRange(bad.Problems);
            return StepResult<T>.Refused;
        }
    }

    public void ThrowIfRefused()
    {
        if (HasProblems)
        {
            var rest = kinds
                .Where(kind => kind.Value > ShownOfAKind)
                .Select(kind =>
                    (
                        More: kind.Value - ShownOfAKind,
                        First: problems.First(problem => (problem.File, problem.Cure) == kind.Key)
                    )
                )
                .Select(kind =>
                    kind.First with
                    {
                        Place = null,
                        Cause = $"{Phrases.Amount(kind.More)} more like this: {kind.First.Cause}",
                    }
                );
            throw new InputException([.. problems.Distinct(), .. rest]);
        }
    }
}
