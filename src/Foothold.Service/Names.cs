using System.Text.RegularExpressions;
using Foothold.Formats.Inputs;

namespace Foothold.Service;

/// <summary>
/// The names that callers choose. Each becomes one segment of a blob name, a URL and an instance id, unescaped.
/// </summary>
internal static partial class Names
{
    /// <summary>The folder of the runs container that holds the schedules' pointers, and so no run's id.</summary>
    public const string Latest = "latest";

    /// <summary>
    /// Checks the name of a scenario or schedule. It leaves room for the time that a scheduled run's id adds.
    /// </summary>
    public static string Check(string kind, string name) => Check(kind, name, 64);

    public static string CheckRunId(string id) =>
        id == Latest
            ? throw new InputException("id", null, $"The id '{Latest}' is reserved.", "Choose another.")
            : Check("id", id, 80);

    public static bool IsPlain(string name) => Plain().IsMatch(name);

    private static string Check(string kind, string name, int longest) =>
        name.Length <= longest && IsPlain(name)
            ? name
            : throw new InputException(
                kind,
                null,
                $"{Phrases.Quote(name)} cannot be used as a name.",
                $"Use up to {longest} of the letters a to z, digits, '-', "
                    + "'_' and '.', with a letter or digit at each end."
            );

    [GeneratedRegex(@"\A[A-Za-z0-9]([A-Za-z0-9._-]*[A-Za-z0-9])?\z")]
    private static partial Regex Plain();
}
