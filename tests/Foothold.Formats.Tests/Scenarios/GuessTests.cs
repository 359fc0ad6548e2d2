using System.Text.Json;
using Foothold.Formats.Scenarios.Starting;

namespace Foothold.Formats.Tests.Scenarios;

/// <summary>What a first scenario guesses from a user's files, and that it says so.</summary>
public sealed class GuessTests
{
    [Fact]
    public void Suitability_IsTheHabitat_AndIsWarnedOfAsTheCost()
    {
        var project = Project.OfCase("init-suitability-as-cost");
        project.IsWarnedOf("Rana_exempli_avg.tif is the cost", "habitat");

        var warnings = Start(project);

        var landscape = project.Read().Landscape;
        Assert.Equal(12, landscape.CostOfEverything);
        Assert.Equal(6, landscape.Patches.Sum(patch => patch.Habitat), 0.01);
        Assert.Contains("raster of habitat", warnings);
        Assert.Contains("a cost of 1", warnings);
    }

    [Theory]
    [InlineData("presence_probability.asc", "0.1 0.9 0.5", "habitat")]
    [InlineData("range.asc", "1 0 1", "habitat")]
    [InlineData("land.asc", "120 95.5 300", "cost")]
    [InlineData("cost.asc", "0.1 0.9 0.5", "cost")]
    public void ARastersValues_CountBesideItsName(string name, string values, string column)
    {
        var project = Files((name, Grid(values)));

        var warnings = Start(project);

        Assert.Contains($"\"{column}\": \"{name}\"", project.Text("scenario.json"));
        Assert.Contains($"raster of {column}", warnings);
        Assert.Contains("no .prj", warnings);
        Assert.Empty(project.Read().Warnings);
    }

    [Theory]
    [InlineData("landuse.asc", "3 7 3", "\"classes\"")]
    [InlineData("map.asc", "41 90 82", "\"classes\"")]
    [InlineData("newt_ensemble.asc", "80 960 410", "\"scale\": 0.001")]
    public void ClassesAndScores_AreNoCosts_AndAreAskedAbout(string name, string values, string setting)
    {
        var project = Files((name, Grid(values)));

        Assert.Contains("raster of habitat", Start(project));
        project.IsRefusedWith(name, setting);
    }

    [Fact]
    public void ASecondRasterOfSuitability_IsNotTheCost_AndIsSaidToBeUnused()
    {
        var project = Files(("a.asc", Grid("0.1 0.9 0.5")), ("b.asc", Grid("0.2 0.3 0.4")));

        Assert.Contains("b.asc is not used", Start(project));
        Assert.Equal(3, project.Read().Landscape.CostOfEverything);
    }

    [Fact]
    public void ALayerWithNoAttributes_IsNumbered()
    {
        var project = Project.OfCase("kml-no-names");

        Start(project);

        Assert.Equal(["1", "2", "3"], project.Read().Landscape.Patches.Select(patch => patch.Id));
    }

    [Fact]
    public void ARepeatedName_IsNotTheId_AndTheRefusalNamesBothCures()
    {
        var project = Project.OfCase("repeated-names-as-id");
        Assert.All(project.Problems(), problem => Assert.Matches("\"id\": \"PID\".*\"#\"", problem.Cure));

        Assert.Contains("name repeats, so the ids are the column PID", Start(project));
        Assert.Equal(["7001", "7002", "7003", "7004"], project.Read().Landscape.Patches.Select(patch => patch.Id));
    }

    [Fact]
    public void OnePatchListedTwice_IsLeftToBeRefused()
    {
        var project = Files(("p.csv", "name,x,y,cost\nAsh,1000,0,1\nAsh,1000,0,1\nElm,2000,0,1"));

        Start(project);

        project.IsRefusedWith("\"Ash\" is repeated");
    }

    [Fact]
    public void TheId_IsTheColumnThatTheSurveysShare()
    {
        var project = Project.OfCase("row-numbers-match-survey-ids");

        var warnings = Start(project);

        Assert.Equal("alder birch cedar", project.Occupied());
        Assert.Contains("counts.csv was taken for the surveys", warnings);
    }

    [Theory]
    [InlineData("Protected", "5", "", 1, "protected already")]
    [InlineData("Schutz", "", "", 1, "protected already")]
    [InlineData("Unprotected", "5", "", 0, "Unprotected are not used")]
    [InlineData("Grazed", "5", "", 0, "Grazed are not used")]
    [InlineData("Newts", "5", "a", 0, "where the species lives")]
    public void AColumnOfYesAndNo_IsTakenForWhatItSeems_WithAWarning(
        string heading,
        string firstCost,
        string occupied,
        int conserved,
        string warning
    )
    {
        var project = Files(("p.csv", $"id,x,y,cost,{heading}\na,1000,0,{firstCost},Y\nb,2000,0,7,N"));

        Assert.Contains(warning, Start(project));

        var parcels = project.Read().Landscape.ParcelsThatAre(Core.Landscapes.ParcelStatus.Conserved);
        Assert.Equal((occupied, conserved), (project.Occupied(), parcels.Length));
    }

    [Fact]
    public void AColumnOfYesAndNo_DoesNotOverruleTheSurveys_AndAnUnusedTableIsNamed()
    {
        var project = Files(
            ("sites.csv", "id,x,y,cost,Fish\na,1000,0,1,Y\nb,2000,0,1,N"),
            ("visits.csv", "id,2019,2020\na,1,0\nb,0,1"),
            ("owners.csv", "owner,phone\nAnn,5")
        );

        Assert.Contains("owners.csv is not used", Start(project));
        Assert.Equal("b", project.Occupied());
    }

    [Fact]
    public void FilesThatLeaveNothingToGuess_DrawNoWarning() =>
        Assert.Empty(Start(Files(("p.csv", "Pond,x,y,cost,occupied\nAsh,1000,0,1,1\nElm,2000,0,1,0"))));

    [Theory]
    [InlineData("crs")]
    [InlineData("units")]
    [InlineData("crs|units|skipIncomplete")]
    public void ALineThatIsUncommented_LeavesValidJson(string keys)
    {
        var project = Files(("p.csv", "id,x,y,cost\na,1000,0,1\nb,2000,0,1"));
        Start(project);

        var text = keys.Split('|')
            .Aggregate(project.Text("scenario.json"), (json, key) => json.Replace($"// \"{key}\"", $"\"{key}\""));

        var root = JsonElement.Parse(text, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip });
        Assert.True(root.GetProperty("patches").TryGetProperty(keys.Split('|')[0], out _));
    }

    private static string Grid(string values) =>
        $"ncols 3\nnrows 1\nxllcorner 5000\nyllcorner 5000\ncellsize 100\n{values}\n";

    private static Project Files(params (string Name, string Text)[] files)
    {
        var project = new Project();
        project.Files.Clear();
        return files.Aggregate(project, (all, file) => all.With(file.Name, file.Text));
    }

    /// <summary>Gives the project a first scenario, and returns the warnings.</summary>
    private static string Start(Project project)
    {
        var first = new FileRoles(project, project.Files.Keys).Scenario();
        project.With("scenario.json", first.Text);
        return string.Join('\n', first.Guesses.Select(guess => guess.Text));
    }
}
