using Foothold.Core.Landscapes;
using static Foothold.Core.Landscapes.ParcelStatus;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class PlanningUnitTests
{
    private const string Marxan =
        "id,cost,status,xloc,yloc\n3,0,0,1000,0\n30,5,1,2000,0\n56,7,2,3000,0\n57,9,3,4000,0\n";

    [Fact]
    public void Read_MarxanStatuses_MapToOurs()
    {
        var scenario = Units(Marxan).Read();
        Assert.Equal(
            [Available, Available, Conserved, Excluded],
            scenario.Landscape.Parcels.Select(parcel => parcel.Status)
        );
        Assert.Contains("lockedIn", Assert.Single(scenario.Notes));
        Assert.Equal(Required, Units(Marxan).Set("{'lockedIn': 'required'}").Read().Landscape.Parcels[2].Status);
    }

    [Fact]
    public void Read_PrioritizrLocks_MapToOursUnlessBothAreSet()
    {
        const string Table =
            "id,cost,locked_in,locked_out,x,y\n56,1,TRUE,FALSE,1000,0\n2,1,FALSE,TRUE,2000,0\n3,1,FALSE,NA,3000,0\n";
        Assert.Equal(
            [Conserved, Excluded, Available],
            Units(Table).Read().Landscape.Parcels.Select(parcel => parcel.Status)
        );
        Units(Table + "4,1,TRUE,TRUE,4000,0").IsRefusedWith("row 5", "locked both");
    }

    [Theory]
    [InlineData("[30, '056']", "")]
    [InlineData("'survey.csv'", "id\n30\n56.0")]
    [InlineData("'survey.csv'", "pu_id,count\n56,3\n3,0\n30,yes\n99,0")]
    [InlineData(
        "{'path': 'survey.csv', 'columns': {'occupied': 'MelC'}, 'where': {'Year': 2017}}",
        "Patch,Year,MelC\n3,2016,4\n3,2017,NA\n30,2017,1\n56,2017,9"
    )]
    public void Read_OccupancyFromElsewhere_IsJoinedById(string setting, string survey) =>
        Assert.Equal(
            [false, true, true, false],
            Units(Marxan)
                .With("survey.csv", survey)
                .Set($"{{'occupied': {setting}}}")
                .Read()
                .Landscape.Patches.Select(patch => patch.Occupied)
        );

    [Theory]
    [InlineData("[31]", "", "There is no patch \"31\"")]
    [InlineData("'survey.csv'", "id\n31", "an occupied patch that is not in pu.dat")]
    [InlineData("'survey.csv'", "id,birds\n30,0", "There is no column occupied")]
    public void Read_DoubtfulOccupancy_IsRefused(string setting, string survey, string message) =>
        Units(Marxan).With("survey.csv", survey).Set($"{{'occupied': {setting}}}").IsRefusedWith(message);

    [Fact]
    public void Read_JoinAndDefaults_FillInCosts()
    {
        var project = Units("x,y\n1000,0\n2000,0")
            .With("costs.csv", "site,price\n2,40")
            .Set(
                "{'occupied': [1], 'patches': {'path': 'pu.dat', 'columns': {'id': '#'}, 'join': 'costs.csv', 'defaults': {'cost': 1.125}}}"
            );
        Assert.Equal([new Parcel("1", 1.125), new Parcel("2", 40)], project.Read().Landscape.Parcels);
    }

    [Fact]
    public void Read_Alternatives_ListEveryParcel() =>
        Assert.Equal(
            [1, 0],
            new Project()
                .With("patches.csv", Project.Patches.Replace("north", "Süd | north"))
                .Read()
                .Landscape.Patches[0]
                .Parcels
        );

    private static Project Units(string table) =>
        new Project().With("pu.dat", table).Set("{'patches': 'pu.dat', 'parcels': null, 'occupied': [56]}");
}
