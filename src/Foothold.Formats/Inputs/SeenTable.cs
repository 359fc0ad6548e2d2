namespace Foothold.Formats.Inputs;

/// <param name="Key">Where the scenario names it, such as "patches".</param>
internal sealed record SeenTable(string Key, string Path, string[] Headings, bool HasShapes)
{
    /// <summary>Our name for a column, and the heading that was taken for it.</summary>
    public Dictionary<string, string> Columns { get; } = [];
}
