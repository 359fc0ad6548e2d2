using Foothold.Core.Landscapes;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class DistanceTests
{
    private const string Model =
        "'type': 'incidence', 'dispersalDistance': 500, 'colonization': 1, 'emigrationExponent': 0.5, 'immigrationExponent': 1, 'extinction': 0.1, 'extinctionExponent': 1";

    private readonly Project project = new Project()
        .With("p.csv", "id,x,y,area_ha,cost,occupied\n1,1000,1000,4,1,1\n2,1300,1000,1,1,0\n3,1000,1400,2,1,0")
        .Set("{'patches': 'p.csv', 'parcels': null}");

    [Theory]
    [InlineData("1\t2\t300\n1\t3\t400\n2\t3\t500")]
    [InlineData("Id,ID1,ID2,Dist,DistM\n1-2,2,1,300,9\n1-3,3,1,400,9\n2-3,3,2,500,9")]
    [InlineData("from,to,distance (km)\n1,2,0.3\n1,3,0.4\n3,2,0.5")]
    [InlineData("0.0 1.0 2.0 3.0\n1.0 0 300 400\n2.0 300 0 500\n3.0 400 500 0")]
    [InlineData("0\t300\t400\r300\t0\t500\r400\t500\t0")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,300,400\n\"2\",300,0,500\n\"3\",400,500,0")]
    [InlineData("X1,X2,X3\n0,300,400\n300,0,500\n400,500,0")]
    [InlineData(",1,2,3\n1,,,\n2,300,,\n3,400,500,")]
    public void TableOfStraightDistances_InAnyLayout_GivesTheChancesOfTheCoordinates(string table)
    {
        var straight = Chances(project.Set($"{{'model': {{{Model}}}}}"));

        Assert.Equal(
            straight,
            Chances(project.With("d.txt", table).Set($"{{'model': {{{Model}, 'distances': 'd.txt'}}}}"))
        );
    }

    [Theory]
    [InlineData("", "0>1 1>0")]
    [InlineData(", 'bothWays': false", "0>1")]
    public void PairsThatAreNotListed_OrAtMinusOne_AreOutOfReach(string more, string links)
    {
        project
            .With("p.csv", "id,area_ha,cost,occupied\n1,4,1,1\n2,1,1,0\n3,2,1,0")
            .With("d.txt", "1 2 300\n1 3 -1\n2 3 Inf");

        var chances = Chances(project.Set($"{{'model': {{{Model}, 'distances': 'd.txt'{more}}}}}"));

        Assert.Equal(links, string.Join(' ', chances.Select(link => $"{link.From}>{link.To}")));
    }

    [Theory]
    [InlineData("from,to,p\n1,2,0.5\n2,3,0.5", "", 2, true)]
    [InlineData("from,to,p\n1,2,0.5\n2,3,0.5", ", 'bothWays': true", 4, false)]
    [InlineData("1 2 0.5\n1 3 0.5\n2 3 0.5", "", 6, false)]
    [InlineData("id1,id2,boundary\n1,1,0.5\n2,1,0.5\n2,3,0.5", "", 4, false)]
    [InlineData("id1,id2,boundary\n1,2,0.5\n2,3,0.5", ", 'bothWays': false", 2, false)]
    public void LinksGivenOnce_AreMirrored_UnlessTheyNameASource(string table, string more, int links, bool warns)
    {
        var scenario = project
            .With("l.txt", table)
            .Set($"{{'model': {{'type': 'links', 'links': 'l.txt', 'extinction': 0{more}}}}}")
            .Read();

        Assert.Equal((links, warns), (((LinksModel)scenario.Model!).Links.Count, scenario.Warnings.Count > 0));
    }

    [Theory]
    [InlineData("{" + Model + "}", 0.5, 0.8)]
    [InlineData("{'type': 'territorial', 'radius': 450, 'alpha': 0, 'decay': 1, 'extinction': 0.1}", 0.25, 0.9)]
    [InlineData("{'type': 'links', 'links': 'l.txt', 'extinction': 0.1}", 0.2, 0.9)]
    public void Habitat_ScalesTheAreaOrTheChanceOfArriving_AndAtZeroHoldsNothing(
        string model,
        double arriving,
        double survival
    )
    {
        project
            .With(
                "p.csv",
                "id,x,y,area_ha,cost,occupied,habitat\n1,1000,1000,4,1,1,1\n2,1300,1000,1,1,0,50%\n3,1000,1400,2,1,1,0"
            )
            .With("l.txt", "from,to,p\n1,2,0.4\n1,3,0.4")
            .Set($"{{'model': {model}}}");
        var scenario = project.Read();

        var dispersal = Dispersal.Of(scenario.Landscape, scenario.Model!);

        var expected = scenario.Model is IncidenceModel ? 1 - Math.Exp(-2 * arriving * Math.Exp(-0.6)) : arriving;
        Assert.Equal(
            [(1, Math.Round(expected, 6))],
            Chances(project).Where(link => link.From == 0).Select(link => (link.To, link.Probability))
        );
        Assert.Equal(
            (survival, 0, false),
            (dispersal.Survival(1), dispersal.Survival(2), scenario.Landscape.Patches[2].Occupied)
        );
    }

    [Fact]
    public void ColumnOfKindsOfHabitat_IsPassedOver()
    {
        var scenario = project.With("p.csv", "id,x,y,cost,occupied,habitat\n1,1000,1000,1,1,heath").Read();

        Assert.Equal(1, scenario.Landscape.Patches[0].Habitat);
        Assert.Contains("is not used", Assert.Single(scenario.Notes));
    }

    private static List<LinkChance> Chances(Project project)
    {
        var scenario = project.Read();
        var dispersal = Dispersal.Of(scenario.Landscape, scenario.Model!);
        var links = Enumerable.Range(0, 3).SelectMany(dispersal.Near).Where(link => link.Probability > 0);
        return [.. links.Select(link => link with { Probability = Math.Round(link.Probability, 6) })];
    }
}
