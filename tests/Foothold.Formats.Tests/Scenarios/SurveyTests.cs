using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Formats.Scenarios.Starting;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class SurveyTests
{
    private const string Patches = "id,x,y,parcel\na,0,0,north\nb,500,0,Süd\nc,900,0,Süd\n";

    // By year, each patch's finds over its visits.
    private const string Plain = "2019: 1/1 0/1 0/0, 0/0 0/0 0/0, 0/1 1/1 1/1";
    private const string Repeated = "2019: 1/2 0/2 0/1, 0/1 2/2 0/0";

    [Theory]
    [InlineData("id,year,occupied\na,2019,1\nb,2019,0\na,2021,0\nb,2021,1\nc,2021,1\nc,2019,NA", Plain)]
    [InlineData("Site;Date;Count\nb;3.5.2021;12\na;14.06.2019;3\nb;2019-06-14;0\na;5/3/2021 10:00;0\nc;44320;2", Plain)]
    [InlineData(
        "ID,Site,Season,Seen\n1,a,2019/20,yes\n2,b,2019/20,no\n3,a,2021/22,no\n4,b,2021/22,yes\n5,c,2021/22,yes",
        Plain
    )]
    [InlineData("Our counts\n\nplace,2019,2021\na,4,0\nb,0,7\nc,,1\nTotal,4,8", Plain)]
    [InlineData("\"\",X2019,X2021\na,TRUE,FALSE\nb,FALSE,TRUE\nc,NA,TRUE", Plain)]
    [InlineData("patch,name,area2019,occ2019,area2021,occ2021\n7,a,3,1,3,0\n8,b,3,0,3,1\n9,c,3,NA,3,1", Plain)]
    [InlineData("2019\t2021\r1\t0\r0\t5\rNA\t2\r", Plain)]
    [InlineData("id,2019_1,2019_2,2020_1,2020_2\na,1,0,0,\nb,0,0,1,1\nc,0,,,", Repeated)]
    [InlineData("id,2019a,2019b,2020a,2020b\na,1,0,0,\nb,0,0,1,1\nc,0,,,", Repeated)]
    [InlineData("id,May 2019,June 2019,1.5.2020,1.6.2020\na,1,0,0,\nb,0,0,1,1\nc,0,,,", Repeated)]
    [InlineData("id,year,visit1,visit2\na,2019,1,0\na,2020,0,\nb,2019,0,0\nb,2020,1,1\nc,2019,0,", Repeated)]
    [InlineData("id,y11,y12,y21,y22\na,1,0,0,NA\nb,0,0,1,1\nc,0,NA,NA,NA", "1: 1/2 0/2 0/1, 0/1 2/2 0/0")]
    public void Surveys_AreReadAsPeopleKeepThem_AndTheLatestYearGivesOccupancy(string table, string expected)
    {
        var scenario = With(table).Read();

        var request = scenario.Species[0].Surveys!;
        Assert.Equal(expected, With(table).Finds());
        Assert.Equal([false, true, expected == Plain], scenario.Landscape.Patches.Select(patch => patch.Occupied));
        Assert.Equal(expected != Plain, request.Candidates[0].Fits("detection"));
        Assert.True(request.InfersStates());
    }

    [Theory]
    [InlineData("id,2019\na,1\nb,0", "one year, 2019", "ranges")]
    [InlineData("id,2019,2020\na,1,0\nb,0,0", "No colonisation was ever seen", "ranges")]
    [InlineData("id,2019,2020\na,1,\nb,,1", "two censuses running", "ranges")]
    [InlineData("id,2019,2020\nx,1,0\ny,0,1", "No id (x, y) matches", "same ids")]
    [InlineData("id,2019,2020\na,1,0\nb,0,1\nz,0,1", "row 4", "skipIncomplete")]
    [InlineData("id,2019,2020\na,1,0\nb,0,1\nc,0,maybe", "row 4, column 2020", "neither yes nor no")]
    [InlineData("id,date,seen\na,May-19,1\nb,2019,0\nb,2020,1", "row 2, column date", "four")]
    [InlineData("id,year,seen\na,2019,1\nb,219,0", "from 219 to 2019", "slip")]
    [InlineData("id,year\na,2019\nb,2020", "no column occupied", "found nothing")]
    [InlineData("id,year,species,seen\na,2019,newt,0\na,2020,toad,1", "more than one species", "where")]
    [InlineData("id,newt2019,newt2020,toad2019,toad2020\na,0,1,1,1", "not clear which", "newt2019")]
    [InlineData("2019,2020\n0,1\n1,1", "no ids", "Add a column")]
    public void SurveysThatCannotBeFitted_AreRefused_WithWhatToDo(string table, string cause, string cure) =>
        With(table).IsRefusedWith("surveys.csv", cause, cure);

    [Theory]
    [InlineData("{'surveys': null, 'occupied': []}", "no surveys to fit it to")]
    [InlineData("{'model': {'type': 'fit', 'detection': 'fit'}}", "repeat visits")]
    [InlineData("{'model': {'type': 'fit', 'background': [0.5, 0.1]}}", "[low, high]")]
    [InlineData("{'model': {'type': 'links', 'links': 'links.csv', 'extinction': 'fit'}}", "cannot be fitted")]
    public void SettingsThatCannotBeFitted_AreRefused(string settings, string cause) =>
        With("id,2019,2020\na,1,0\nb,0,1")
            .With("links.csv", "from,to,p\na,b,1\nb,a,1")
            .Set(settings)
            .IsRefusedWith(cause);

    [Fact]
    public void Range_GivesEachFutureAValueFromIt_Evenly()
    {
        var scenario = new Project().Edit("0.2", "[0.1, 0.5]").Read();

        var values = ((UncertainModel)scenario.Model!)
            .Draws.Select(draw => ((TerritorialModel)draw).Extinction)
            .Order()
            .ToList();
        Assert.Equal(ParameterDraws.Most, values.Count);
        Assert.All(values.Index(), one => Assert.Equal(0.1 + (0.4 * (one.Index + 0.5) / values.Count), one.Item, 9));
    }

    [Theory]
    [InlineData("pond,x,y,2019,2020\na,0,0,1,0\nb,9,0,0,1", null, true)]
    [InlineData("site,x,y,year,occupied\na,0,0,2019,1\na,0,0,2020,0\nb,9,0,2019,0\nb,9,0,2020,1", null, true)]
    [InlineData("id,x,y\na,0,0\nb,9,0", "id,date,count\na,2019,1\na,2020,0\nb,2019,0\nb,2020,3", true)]
    [InlineData("id,x,y,occupied,price2019,price2020\na,0,0,0,5,6\nb,9,0,1,7,8", null, false)]
    [InlineData("id,x,y,year,occupied\na,0,0,2019,0\nb,9,0,2020,1", null, false)]
    public void Init_RecognisesSurveys_AndWritesAScenarioThatFits(string patches, string? surveys, bool fits)
    {
        using var folder = new TempFolder();
        string[] others = surveys is null ? [] : [folder.Write("counts.csv", surveys)];

        Starter.WriteFor([.. others, folder.Write("sheet.csv", patches)], null, null, folder.PathTo("scenario.json"));

        var scenario = ScenarioReader.ReadFile(folder.Path);
        Assert.Equal(fits, scenario.NeedsFit);
        Assert.Equal([false, true], scenario.Landscape.Patches.Select(patch => patch.Occupied));
    }

    private static Project With(string surveys) =>
        new Project()
            .With("patches.csv", Patches)
            .With("surveys.csv", surveys)
            .Set("{'surveys': 'surveys.csv', 'model': 'fit'}");
}
