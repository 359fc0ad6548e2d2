using System.Globalization;

namespace Foothold.Runs.Pipeline;

/// <summary>Collects what is wrong with the options, to report it all at once.</summary>
internal sealed class OptionProblems
{
    private readonly List<InputProblem> problems = [];

    public void Require(bool holds, string option, object? value, string cure)
    {
        if (!holds)
        {
            problems.Add(
                new InputProblem(
                    "--" + option,
                    null,
                    string.Create(CultureInfo.InvariantCulture, $"\"{value}\" cannot be used."),
                    cure
                )
            );
        }
    }

    public void ThrowIfAny()
    {
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }
}
