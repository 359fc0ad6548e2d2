namespace Foothold.Cli.Tests;

/// <summary>The command line as a process of its own.</summary>
internal static class Cli
{
    public static string Example { get; } = Repository.PathTo("examples/woodpecker/scenario.json");

    public static ChildProcess Start(params string[] arguments) =>
        new("dotnet", [ServeProcess.Program, .. arguments], folder: Repository.Root);

    /// <summary>Runs to the end, checks the exit code, and returns all that was printed.</summary>
    public static Task<string> ExpectAsync(int exitCode, params string[] arguments) =>
        ExpectAsync(exitCode, Start(arguments));

    public static async Task<string> ExpectAsync(int exitCode, ChildProcess process)
    {
        using (process)
        {
            Assert.True(await process.ExitAsync() == exitCode, process.Output);
            return process.Output;
        }
    }
}
