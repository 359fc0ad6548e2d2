using System.Text.RegularExpressions;

namespace Foothold.Formats.Report;

/// <summary>Text, cut at the command-line flags in it.</summary>
internal sealed partial record Prose(ProsePart[] Parts)
{
    // Splitting at a captured group puts the flags at the odd places.
    public static Prose Of(string text) =>
        new([.. Flag().Split(text).Select((part, i) => new ProsePart(part, i % 2 == 1))]);

    [GeneratedRegex(@"((?<!\S)--[a-z-]+)")]
    private static partial Regex Flag();
}

internal sealed record ProsePart(string Text, bool IsFlag);
