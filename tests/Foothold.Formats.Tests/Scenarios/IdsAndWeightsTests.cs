using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Tables;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class IdsAndWeightsTests
{
    private const string Unlike = "id,x,y,parcel,occupied,area_ha\na,0,0,north,1,6500\nb,9000,0,Süd,0,100\n";

    [Theory]
    [InlineData("\u00C9tang", "E\u0301tang")]
    [InlineData("\u212Bs", "A\u030As")]
    [InlineData("Vi\u1EC7t", "Vie\u0302\u0323t")]
    [InlineData("\u304C\u3051", "\u304B\u3099\u3051")]
    [InlineData("\uD55C\uAC00", "\u1112\u1161\u11AB\u1100\u1161")]
    public void IdsInTwoUnicodeForms_Match_EitherWay(string composed, string decomposed)
    {
        Assert.Equal(1, new IdIndex(["x", composed]).Find(decomposed));
        Assert.Equal(1, new IdIndex(["x", decomposed]).Find(composed));
    }

    [Fact]
    public void AnAccent_AndLetterCase_StillTellIdsApart()
    {
        var index = new IdIndex(["\u00E9", "\u00C9", "\u00E8"]);

        Assert.Equal([0, 1, IdIndex.Unknown], [index.Find("e\u0301"), index.Find("E\u0301"), index.Find("e")]);
    }

    [Fact]
    public void APlansIds_MatchInEitherForm() =>
        Assert.Equal([1], PlanFile.Read("plan.txt", "Su\u0308d"u8.ToArray(), new Project().Read().Landscape).Parcels);

    [Fact]
    public void TablesInTwoUnicodeForms_AreJoined() =>
        Assert.Equal(
            [0, 1, 1],
            new Project()
                .With("parcels.csv", Project.Parcels.Replace("ü", "u\u0308"))
                .Read()
                .Landscape.Patches.SelectMany(patch => patch.Parcels)
        );

    [Theory]
    [InlineData("", ",")]
    [InlineData("", "\t")]
    [InlineData("A title with spaces\n", ";")]
    public void TooManyColumns_AreRefusedByThatLimit(string title, string separator)
    {
        var row = string.Join(separator, Enumerable.Range(0, 20_001).Select(column => $"c{column}"));
        new Project().With("patches.csv", $"{title}{row}\n{row}\n").IsRefusedWith("limit of 20,000 columns");
    }

    [Fact]
    public void ARowThatStartsLikeAComment_IsWarnedOf_AndReadInQuotationMarks()
    {
        var project = new Project().With("patches.csv", Project.Patches + "#4,0,0,north,1\n# a, b, c, d, e\n");
        project.IsWarnedOf("1 row starting with #");

        Assert.Equal("a #4", project.With("patches.csv", Project.Patches + "\"#4\",0,0,north,1\n").Occupied());
    }

    [Fact]
    public void ManyCommasInACell_AreNoColumns() =>
        Assert.Equal(
            "a",
            new Project()
                .With("patches.csv", $"id\tx\ty\tparcel\toccupied\twkt\na\t0\t0\tnorth\t1\t{new string(',', 20_001)}")
                .Occupied()
        );

    [Fact]
    public void UnlikeAreas_AreWarnedOf_UntilTheScenarioSaysHowTheyCount()
    {
        var project = new Project().With("patches.csv", Unlike);
        project.IsWarnedOf("65 times the area", "\"weight\": \"area\"");

        foreach (var (weight, expected) in new[] { ("area", "6500 100"), ("equal", "1 1") })
        {
            var scenario = project.Set($"{{'patches': {{'path': 'patches.csv', 'weight': '{weight}'}}}}").Read();
            Assert.Equal(expected, string.Join(' ', scenario.Landscape.Patches.Select(patch => patch.Weight)));
            Assert.Empty(scenario.Warnings);
        }
    }

    [Fact]
    public void WeightByArea_MultipliesAColumnOfWeights_AndNeedsAreas()
    {
        var project = new Project().Set("{'patches': {'path': 'patches.csv', 'weight': 'area'}}");
        project.IsRefusedWith("no column area", "Weights by area");

        project.With("patches.csv", "id,x,y,parcel,occupied,hectares,weight\na,0,0,north,1,4,0\nb,900,0,Süd,0,3,2");
        Assert.Equal([0, 6], project.Read().Landscape.Patches.Select(patch => patch.Weight));
    }

    [Fact]
    public void TasmaniasSlivers_AreWarnedOf() =>
        Assert.Contains(
            "124 times the area",
            Assert.Single(ScenarioReader.ReadFile(Repository.Data("large/tasmania.json")).Warnings)
        );
}
