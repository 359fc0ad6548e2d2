namespace Foothold.Formats.Scenarios.Starting;

/// <summary>A warning of something that a first scenario guesses or makes up, and that would change the plan.</summary>
/// <param name="Key">The path to the key that holds it. Once that is changed, the warning is out of date.</param>
internal sealed record Guess(string Text, params string[] Key)
{
    /// <summary>In place of a key: the file that nothing names.</summary>
    public string? UnusedFile { get; init; }

    /// <param name="key">That of a table, such as "parcels".</param>
    public static Guess Role(string path, string key) =>
        new($"{path} was taken for the {key}. Check that.", key, "path");

    public static Guess Unused(string path) =>
        new($"{path} is not used, as it is not clear what it holds.") { UnusedFile = path };
}

/// <param name="Text">JSON with comments.</param>
internal sealed record FirstScenario(string Text, IReadOnlyList<Guess> Guesses);
