using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

/// <summary>The folders of Fixtures/cases that hold surveys and sightings.</summary>
public sealed class SurveyCaseTests
{
    [Theory]
    [InlineData("absences-as-sightings", "P1 P4")]
    [InlineData("inaturalist-obscured", "1")]
    [InlineData("row-numbers-match-survey-ids", "1 2 3")]
    [InlineData("two-digit-dates", "P1 P2")]
    [InlineData("two-digit-years", "P1 P2 P3 P4")]
    [InlineData("visits-under-one-year-heading", "P1 P2 P4 P5")]
    [InlineData("visits-under-two-heading-rows", "P1 P2 P4 P5")]
    public void Occupancy_IsTrue(string name, string occupied) =>
        Assert.Equal(occupied, Project.OfCase(name).Occupied());

    [Theory]
    [InlineData("two-digit-dates", "3 years from 2021 to 2023")]
    [InlineData("two-digit-years", "4 years from 1998 to 2001, with 3 colonisations and 0 extinctions")]
    [InlineData("visits-under-two-heading-rows", "3 years from 2019 to 2021")]
    public void Years_AreTrue(string name, string fact) => Assert.Contains(fact, SurveysOf(Project.OfCase(name)));

    [Fact]
    public void TwoRowsOfHeadings_NeedNoRowSkipped() =>
        Assert.Equal(
            "P1 P2 P4 P5",
            Project.OfCase("visits-under-two-heading-rows").Set("{'skipIncomplete': false}").Occupied()
        );

    [Fact]
    public void CountsWithoutZeros_AreRefused_UntilTheRestAreSaidToBeEmpty()
    {
        var project = Project.OfCase("counts-without-zeros");
        project.IsRefusedWith("no zeros", "\"defaults\": {\"occupied\": 0}");

        project.Set("{'surveys': {'path': 'surveys.csv', 'defaults': {'occupied': 0}}}");
        Assert.Contains("2 colonisations", SurveysOf(project));
    }

    [Fact]
    public void OldRecordsOfEBird_AreWarnedOf_AndOneYearCanBeKept()
    {
        var project = Project.OfCase("ebird-years");
        project.IsWarnedOf("from 1968 to 2024", "\"where\": {\"OBSERVATION DATE\": \"2024\"}");

        project.Set("{'occupied': {'path': 'ebd.txt', 'where': {'OBSERVATION DATE': 2024}}}");
        Assert.Equal("1 4", project.Occupied());
        Assert.Empty(project.Read().Warnings);
    }

    [Fact]
    public void AnObscuredPlace_IsWarnedOf() => Project.OfCase("inaturalist-obscured").IsWarnedOf("obscured", "row 3");

    [Fact]
    public void MarxansSpecies_AreNotPooled()
    {
        var project = Project.OfCase("marxan-species");
        project.IsRefusedWith("more than one species: 10, 20, 30");

        Assert.Equal("1 2", project.Set("{'occupied': {'path': 'puvspr.dat', 'where': {'species': 10}}}").Occupied());
    }

    [Theory]
    [InlineData("taxon")]
    [InlineData("spp")]
    [InlineData("sp")]
    [InlineData("Species_Code")]
    [InlineData("AOU")]
    [InlineData("feature")]
    public void Species_UnderAnotherHeading_AreRefusedUntilOneIsKept(string heading)
    {
        var project = Project.OfCase("species-column-unrecognised");
        project.With("surveys.csv", project.Text("surveys.csv").Replace("taxon", heading));
        project.IsRefusedWith("more than one species", $"\"where\": {{\"{heading}\"");

        project.Set($"{{'surveys': {{'path': 'surveys.csv', 'where': {{'{heading}': 'frog'}}}}}}");
        Assert.Equal(2, project.Occupied().Split(' ').Length);
    }

    [Fact]
    public void VisitsWithNoYears_AreAskedAbout_AndThenRead()
    {
        var project = Project.OfCase("visit-columns-no-years");
        project.IsRefusedWith("y.1 to y.9", "\"visitsPerYear\": 3", "2019_1");

        project.Set("{'surveys': {'path': 'surveys.csv', 'visitsPerYear': 3}}");
        Assert.Equal("P1 P2 P4 P5", project.Occupied());
        Assert.Contains("3 years from 1 to 3", SurveysOf(project));
    }

    private static string SurveysOf(Project project) =>
        new ScenarioReview(project.Read()).Facts.Single(fact => fact.Topic == "Surveys").Text;
}
