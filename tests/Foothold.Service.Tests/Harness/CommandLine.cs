namespace Foothold.Service.Tests.Harness;

internal static class CommandLine
{
    /// <summary>
    /// What `foothold plan` makes of <see cref="Meadow.Iterating"/>: the answer that every disturbed run must give.
    /// </summary>
    public static Lazy<Task<string>> Undisturbed { get; } =
        new(async () =>
        {
            using var folder = new TempFolder();
            using var plan = Start(
                "plan",
                WriteMeadow(folder),
                "--out",
                folder.PathTo("out"),
                "--method",
                "paper",
                "--gap",
                "0",
                "--max-iterations",
                $"{Meadow.Iterations}",
                "--validation-samples",
                "200",
                "--time-limit",
                "3000"
            );
            Assert.True(await plan.ExitAsync() == 0, plan.Output);
            return JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result.json")))!.Answer();
        });

    public static ChildProcess Start(params string[] arguments) => new("dotnet", [ServeProcess.Program, .. arguments]);

    public static string WriteMeadow(TempFolder folder)
    {
        foreach (var (name, text) in Meadow.Files())
        {
            folder.Write(name, text);
        }

        return folder.PathTo("scenario.json");
    }
}
