using System.Text.RegularExpressions;

namespace Foothold.Cli.Tests;

/// <summary>Runs the manual's recipes for R and Python, which check their own results.</summary>
public sealed class RecipeTests
{
    [Theory]
    [InlineData("r", "Rscript", "library(sf); library(terra); library(jsonlite)", "fields")]
    [InlineData("python", "python3 /usr/bin/python3", "import geopandas", "ponds")]
    public async Task ARecipe_GetsItsPlanBack(string language, string interpreters, string imports, string output)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-in for an installed foothold is a shell script.");
        using var folder = new TempFolder();
        var page = File.ReadAllText(Repository.PathTo("docs/r-python-qgis.md"));
        var blocks = Regex.Matches(page, $"(?s)```{language}\n(.*?)```").Select(block => block.Groups[1].Value);
        folder.Write("recipe", string.Concat(blocks));
        folder.Write("imports", imports);
        folder.Write("bin/foothold", $"#!/bin/sh\nexec dotnet '{ServeProcess.Program}' \"$@\"\n");
        ChildProcess Shell(string command) => new("bash", ["-ec", command], folder: folder.Path);

        using var search = Shell($"for one in {interpreters}; do $one imports &>/dev/null && echo $one; done; true");
        await search.ExitAsync();
        Assert.SkipWhen(search.Lines.Count == 0, $"Nothing installed can run: {imports}");
        await Cli.ExpectAsync(0, Shell($"chmod +x bin/foothold; PATH=$PWD/bin:$PATH {search.Lines[0]} recipe"));

        Assert.True(File.Exists(folder.PathTo($"{output}/plan.gpkg")));
    }
}
