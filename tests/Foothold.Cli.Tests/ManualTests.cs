using System.Text.RegularExpressions;

namespace Foothold.Cli.Tests;

/// <summary>
/// Does what the README and the manual tell a new user to do, with the tool installed from a package built here.
/// </summary>
public sealed class ManualTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task EveryCommand_OfFootholdItself_Works()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are for a POSIX shell.");
        var program = folder.Write(
            ".dotnet/tools/foothold",
            $"#!/bin/sh\nexec dotnet '{ServeProcess.Program}' \"$@\"\n"
        );
        await ShellAsync($"chmod +x '{program}'", folder.Path);

        foreach (var command in Commands().Where(command => !Builds(command)))
        {
            await RunAsync(command);
        }

        Assert.True(File.Exists(folder.PathTo("ponds/plan/plan.geojson")));
    }

    [Fact]
    [Trait("Length", "Longest")]
    public async Task TheCommandsThatBuild_Work_AndSoDoTheToolAndTheLibraryPackage()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The manual's commands are for a POSIX shell.");
        foreach (var command in Commands().Where(Builds))
        {
            await RunAsync(command);
        }

        await ShellAsync(
            "foothold init --example away && foothold plan away/scenario.json --out away/results",
            folder.Path
        );
        Assert.All((string[])["example/report.html", "away/results/report.html"], file =>
            Assert.True(File.Exists(folder.PathTo(file)), file)
        );
        await UseTheLibraryAsync();
    }

    private static bool Builds(string command) => Regex.IsMatch(command, "^(dotnet |scripts/)");

    private Task<string> RunAsync(string command) =>
        ShellAsync(command.Replace(" out/", $" {folder.Path}/", StringComparison.Ordinal), Repository.Root);

    private static List<string> Commands()
    {
        string[] pages =
        [
            "README.md",
            "docs/tutorial.md",
            "docs/tutorial-surveys.md",
            "docs/decisions.md",
            "docs/command-line.md",
            "docs/stochastic-programs.md",
        ];
        var commands = pages
            .SelectMany(page => Regex.Matches(File.ReadAllText(Repository.PathTo(page)), "(?s)```sh\n(.*?)```"))
            .SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            .ToList();

        // That one is running now.
        Assert.Equal(1, commands.RemoveAll(command => command.StartsWith("scripts/test", StringComparison.Ordinal)));
        return commands;
    }

    [Fact]
    public void EveryLink_LeadsToAFileAndAHeading()
    {
        foreach (
            var page in Directory.GetFiles(Repository.PathTo("docs"), "*.md").Append(Repository.PathTo("README.md"))
        )
        {
            foreach (Match link in Regex.Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)"))
            {
                var target =
                    link.Groups[1].Length == 0
                        ? page
                        : Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value);
                Assert.True(Path.Exists(target), $"{page}: {link}");
                Assert.True(
                    !link.Groups[2].Success || Anchors(target).Contains(link.Groups[2].Value),
                    $"{page}: {link}"
                );
            }
        }

        static IEnumerable<string> Anchors(string page) =>
            File.ReadLines(page)
                .Where(line => line.StartsWith('#'))
                .Select(heading =>
                    Regex.Replace(heading.TrimStart('#', ' ').ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-')
                );
    }

    // Dependencies come from this machine's package folder, and Foothold's own packages are never unpacked into it.
    private async Task UseTheLibraryAsync()
    {
        var cache = (await ShellAsync("dotnet nuget locals global-packages --list", folder.Path))
            .Split(": ", 2)[1]
            .Trim();
        await ShellAsync(
            "dotnet new console --no-restore --no-update-check -o app && cd app && dotnet add package Foothold.Engine --no-restore",
            folder.Path
        );
        foreach (var source in Directory.GetFiles(Repository.PathTo("examples/library"), "*.cs"))
        {
            File.Copy(source, folder.PathTo($"app/{Path.GetFileName(source)}"), overwrite: true);
        }

        var output = await ShellAsync(
            $"dotnet restore --packages ../packages --source '{Repository.PathTo("artifacts/packages")}' --source '{cache}' '-p:RestoreFallbackFolders={cache}' -p:NuGetAudit=false"
                + " && dotnet run --no-restore -- ../away/scenario.json",
            folder.PathTo("app")
        );

        Assert.Matches(@"Buy \d+ parcels, and expect \d", output);
        Assert.Contains("Sow 5 trays for a profit of 120.00; no order beats 120.00.", output, StringComparison.Ordinal);
    }

    // A "global" tool goes into the test's own folder.
    private Task<string> ShellAsync(string command, string where) =>
        Cli.ExpectAsync(
            0,
            new ChildProcess(
                "bash",
                [
                    "-ec",
                    command.StartsWith("dotnet tool ", StringComparison.Ordinal)
                        ? $"DOTNET_CLI_HOME='{folder.Path}' DOTNET_ADD_GLOBAL_TOOLS_TO_PATH=0 {command}"
                        : command,
                ],
                new Dictionary<string, string?>
                {
                    ["PATH"] = $"{folder.PathTo(".dotnet/tools")}:{Environment.GetEnvironmentVariable("PATH")}",
                    ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1",
                    ["MSBUILDDISABLENODEREUSE"] = "1",
                },
                where
            )
        );
}
