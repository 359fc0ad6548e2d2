using Foothold.Formats.Inputs;

namespace Foothold.Formats.Scenarios;

/// <summary>The woodpecker example, built in so that an installed tool needs no checkout.</summary>
internal static class PackagedExample
{
    private const string Prefix = "Example.";

    /// <summary>
    /// Returns the path of the example's scenario file. Files that are there already and unchanged are left be.
    /// </summary>
    public static string Write(string folder)
    {
        var assembly = typeof(PackagedExample).Assembly;
        var files = assembly
            .GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => (Path.Combine(folder, name[Prefix.Length..]), Embedded.Bytes(assembly, name)));
        NewFiles.Write([.. files], "Name a new or empty folder.");
        return Path.Combine(folder, "scenario.json");
    }
}
