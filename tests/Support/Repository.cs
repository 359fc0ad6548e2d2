namespace Foothold.Tests;

/// <summary>Finds files of the checkout, and the public data sets that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathTo(string relative) => Path.Combine(Root, relative);

    /// <summary>A public data file. Skips the test where the data is absent.</summary>
    public static string Data(string relative)
    {
        var folder = Environment.GetEnvironmentVariable("FOOTHOLD_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        var path = Path.GetFullPath(Path.Combine(folder, relative));
        Assert.SkipUnless(Path.Exists(path), $"The data set {relative} is absent; FOOTHOLD_DATA names its folder.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Serverless.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
