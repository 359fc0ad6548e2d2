using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Foothold.Cli.Tests;

public sealed class ArchitectureTests
{
    [Fact]
    public void ProjectReferences_PointOneWay()
    {
        var layers = new Dictionary<string, int>
        {
            ["Core"] = 0,
            ["Formats"] = 1,
            ["Runs"] = 2,
            ["Service"] = 3,
            ["Cli"] = 4,
            ["Functions"] = 4,
        };

        foreach (
            var project in Directory
                .GetDirectories(Repository.PathTo("src"))
                .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
        )
        {
            var xml = XDocument.Load(project);
            Assert.All(xml.Descendants("ProjectReference"), reference =>
                Assert.True(Layer((string)reference.Attribute("Include")!) < Layer(project), $"{project}: {reference}")
            );
            Assert.True(
                Layer(project) >= layers["Service"]
                    || !Regex.IsMatch(xml.ToString(), "Include=\"[^\"]*(Azure|DurableTask)"),
                project
            );
        }

        int Layer(string path) => layers[Path.GetFileNameWithoutExtension(path).Split('.')[1]];
    }

    [Fact]
    public void FoldersOfAProject_PointOneWay()
    {
        var uses = UsesBetween(@"Foothold\.\w+\.\w+");

        Assert.Contains(("Foothold.Core.Cuts", "Foothold.Core.Search"), uses);
        Assert.Empty(CyclesIn(uses));
    }

    [Fact]
    public void Subfolders_PointOneWay()
    {
        const string Reading = "Foothold.Formats.Scenarios.Reading";

        var uses = UsesBetween(@"Foothold(\.\w+){2,}");

        Assert.Contains(($"{Reading}.Parcels", $"{Reading}.Patches"), uses);
        Assert.Empty(CyclesIn(uses));
    }

    // A subfolder sees its parent's types with no using directive, so the test above cannot see such a cycle.
    [Fact]
    public void SubfoldersOfReading_HaveTheirOwnNamespaces_AndUseNoTypeOfTheirParent()
    {
        var reading = Repository.PathTo("src/Foothold.Formats/Scenarios/Reading");
        var parentTypes = Directory.GetFiles(reading, "*.cs").Select(Path.GetFileNameWithoutExtension).ToList();

        Assert.Contains("LandscapeReader", parentTypes);
        foreach (var folder in Directory.GetDirectories(reading))
        {
            Assert.All(Directory.GetFiles(folder, "*.cs").Select(File.ReadAllText), code =>
            {
                Assert.Matches($@"namespace [\w.]+\.Reading\.{Path.GetFileName(folder)};", code);
                Assert.DoesNotMatch($@"\b({string.Join('|', parentTypes)})\b", code);
            });
        }
    }

    [Fact]
    public void NoSourceFile_HoldsHtml()
    {
        var files = Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files, file =>
            Assert.DoesNotMatch(@"</(a|p|div|span|table|tr|td|li|h\d|svg|script|html)>", File.ReadAllText(file))
        );
    }

    [Theory]
    [InlineData("src/Foothold.Core", @"\b(File|Directory|Path)\.[A-Z]")]
    [InlineData("src/Foothold.Core/Decomposition", @"using Foothold\.Core\.")]
    [InlineData("src/Foothold.Core/Stochastic", @"using Foothold\.Core\.(Landscapes|Cascades|Search|Cuts|Planning)")]
    public void TheMathematics_KnowsNoFiles_AndTheDecompositionNoEcology(string folder, string forbidden)
    {
        var files = Directory.GetFiles(Repository.PathTo(folder), "*.cs", SearchOption.AllDirectories);

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.DoesNotMatch(forbidden, File.ReadAllText(file)));
    }

    /// <param name="folderPattern">Matches as much of a namespace as counts as one folder.</param>
    private static HashSet<(string From, string To)> UsesBetween(string folderPattern) =>
        [
            .. from file in Directory.GetFiles(Repository.PathTo("src"), "*.cs", SearchOption.AllDirectories)
            let code = File.ReadAllText(file)
            let folder = Regex.Match(code, $"^namespace ({folderPattern})", RegexOptions.Multiline).Groups[1].Value
            from used in Regex.Matches(code, $@"\b{folderPattern}").Select(match => match.Value)
            where folder.Length > 0 && used != folder
            select (folder, used),
        ];

    // What is left once nothing more can be peeled off either end is a cycle.
    private static HashSet<(string From, string To)> CyclesIn(HashSet<(string From, string To)> uses)
    {
        var left = uses.ToHashSet();
        while (
            left.RemoveWhere(use =>
                !left.Any(next => next.From == use.To) || !left.Any(before => before.To == use.From)
            ) > 0
        ) { }

        return left;
    }
}
