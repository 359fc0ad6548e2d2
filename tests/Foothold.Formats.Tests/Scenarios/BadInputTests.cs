using System.Text;
using Foothold.Core.Landscapes;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class BadInputTests
{
    [Theory]
    [InlineData("patches.csv", "occupied", "birds", "patches.csv, row 1: There is no column occupied")]
    [InlineData("patches.csv", "id,x", "id,z", "There is no column x")]
    [InlineData("patches.csv", "id,x", "label,x", "There is no column id")]
    [InlineData(
        "patches.csv",
        "2000,north",
        "2000,west",
        "patches.csv, row 2, column parcel: There is no parcel \"west\""
    )]
    [InlineData("patches.csv", "\nc,", "\n\n\na,", "patches.csv, row 6: The id \"a\" is repeated from row 2")]
    [InlineData("patches.csv", "\nc,", "\n,", "row 4: The row has no id")]
    [InlineData("patches.csv", "1500", "about 1500", "row 3, column x: \"about 1500\" is not a number")]
    [InlineData("patches.csv", "1000.5", "1000,5", "row 2: The row has 6 cells")]
    [InlineData("patches.csv", "north,1", "north,0.4", "\"0.4\" is neither yes nor no")]
    [InlineData("patches.csv", "north,1", "north,\"1", "row 2: A quotation mark is never closed")]
    [InlineData("patches.csv", "occupied\n", "occupied,X\n", "More than one column could be x")]
    [InlineData("patches.csv", "1500", "NA", "row 3: There is 1 row with no coordinates (id b)")]
    [InlineData("parcels.csv", "2655000", "-5", "parcels.csv, row 3, column cost: \"-5\" is negative")]
    [InlineData("parcels.csv", "2655000", "", "1 row with no cost")]
    [InlineData("parcels.csv", "2655000", "5%", "is not a plain number")]
    [InlineData("parcels.csv", "1234.5,conserved\nSüd,", "$5,conserved\nSüd,€", "one currency")]
    [InlineData("parcels.csv", "available", "availble", "Did you mean \"available\"?")]
    [InlineData("scenario.json", "parcels.csv", "gone.csv", "gone.csv: There is no such file")]
    [InlineData(
        "scenario.json",
        "0.2",
        "1.2",
        "key model.extinction: 1.2 cannot be used here. Give a probability from 0 to 1"
    )]
    [InlineData("scenario.json", "\"horizon\":5", "\"horizon\":5,\"sampels\":3", "Did you mean \"samples\"?")]
    [InlineData("scenario.json", "\"horizon\":5", "\"horizon\":5,\"horizon\":6", "given twice")]
    [InlineData("scenario.json", "\"horizon\":5", "\"horizon\":5.5", "whole number")]
    [InlineData("scenario.json", "\"horizon\":5,", "", "key horizon: The key is missing")]
    [InlineData("scenario.json", "\"horizon\":5,", "\n\"horizon\":5 ", "line 2: This is not valid JSON")]
    [InlineData("scenario.json", "\"horizon\":5", "\"horizon\":5,\"formatVersion\":2", "reads format 1")]
    [InlineData("scenario.json", "10%", "1,234", "ambiguous")]
    [InlineData("scenario.json", "10%", "-1", "key budget")]
    public void Read_OneMistake_IsNamed(string file, string good, string bad, string message)
    {
        var project = new Project();
        project.With(file, Encoding.UTF8.GetString(project.Files[file]).Replace(good, bad)).IsRefusedWith(message);
    }

    [Fact]
    public void Read_MistakesInEveryFile_AreListedTogether()
    {
        var project = new Project()
            .With("patches.csv", Project.Patches.Replace("north", "west"))
            .With("parcels.csv", Project.Parcels.Replace("2655", "-2655"))
            .Set("{'horizon': 0, 'cascades': 'gone.csv'}");
        Assert.Equal(
            ["gone.csv", "parcels.csv", "patches.csv", "scenario.json"],
            project.Problems().Select(problem => problem.File).Order()
        );
    }

    [Fact]
    public void Read_ManyRowsWithOneMistake_ListsFiveAndCountsTheRest()
    {
        var problems = new Project()
            .With("parcels.csv", Project.Parcels + string.Concat(Enumerable.Range(0, 40).Select(i => $"p{i},-1\n")))
            .Problems();
        Assert.Equal(6, problems.Count);
        Assert.StartsWith("35 more", problems[^1].Cause);
    }

    [Fact]
    public void Read_SkipIncomplete_DropsRowsWithWhatHangsOnThemAndSaysSo()
    {
        var scenario = new Project()
            .With("patches.csv", Project.Patches + "d,NA,NA,Süd,1\ne,5,5,east,0\nf,9,9,east|Süd,0")
            .With("parcels.csv", Project.Parcels + "east,NA")
            .With("cascades.csv", "sample,year,from,to\n1,1,a,d\n1,1,a,f")
            .Set("{'skipIncomplete': true, 'cascades': 'cascades.csv'}")
            .Read();
        Assert.Equal(["a", "b", "c", "f"], scenario.Landscape.Patches.Select(patch => patch.Id));
        Assert.Equal([1], scenario.Landscape.Patches[3].Parcels);
        Assert.Equal([new(0, 3)], scenario.Cascades![0].LinksInto(1).ToArray());
        Assert.Equal(
            [
                "patches.csv: skipped 1 row with no coordinates (id d).",
                "parcels.csv: skipped 1 row with no cost (id east).",
                "patches.csv: skipped 1 row with a parcel that was skipped (id e).",
                "patches.csv: the skipped rows include 1 occupied patch (d).",
            ],
            scenario.Notes
        );
    }

    [Fact]
    public void Read_TwoNumberingsOfTheRows_MustBeChosenBetween()
    {
        var project = new Project()
            .With("patches.csv", "id,pu_id,x,y,cost,occupied\n1,2,500,0,1,1\n2,1,900,0,1,0")
            .Set("{'parcels': null}");
        project.IsRefusedWith("both look like the id");
        Assert.Equal(
            "2",
            project
                .Set("{'patches': {'path': 'patches.csv', 'columns': {'id': 'pu_id'}}}")
                .Read()
                .Landscape.Patches[0]
                .Id
        );
    }

    [Fact]
    public void Read_GzipCutShort_IsRefused() =>
        new Project()
            .With("parcels.csv", Project.Gzip(Encoding.UTF8.GetBytes(Project.Parcels))[..^9])
            .IsRefusedWith("ends too early");

    [Fact]
    public void Read_PastALimit_IsRefused()
    {
        var megabyte = Project.Gzip(new byte[Limits.Megabyte]);
        new Project()
            .With("parcels.csv", [.. Enumerable.Repeat(megabyte, 201).SelectMany(part => part)])
            .IsRefusedWith("200 MB when unpacked");
        new Project().With("scenario.json", new byte[Limits.ScenarioBytes + 1]).IsRefusedWith("limit of 4 MB");
        new Project()
            .With("parcels.csv", Project.Parcels + new string('a', 3 * Limits.RowCharacters))
            .IsRefusedWith("row 4", "1,000,000 characters");
        new Project()
            .With("parcels.csv", "id,cost\n" + string.Concat(Enumerable.Repeat("a,1\n", Limits.Rows + 1)))
            .IsRefusedWith("200,000 rows");
        new Project()
            .With(
                "patches.csv",
                Project.Patches + string.Concat(Enumerable.Range(0, 15_000).Select(i => $"{i},500,500,north,0\n"))
            )
            .IsRefusedWith("200,000,000 pairs");
    }

    [Fact]
    public void Check_RequiredParcels_MustFitBudgetAndCount()
    {
        var scenario = new Project()
            .With("parcels.csv", "id,cost,status\nnorth,0.1,required\n\nSüd,0.2,required")
            .Set("{'budget': 0, 'maxParcels': 1}")
            .Read();
        var problems = Assert.Throws<InputException>(() => ScenarioRules.Check(scenario)).Problems;
        Assert.Equal(
            [("parcels.csv", "rows 2, 4"), ("parcels.csv", "rows 2, 4")],
            problems.Select(problem => (problem.File, problem.Place))
        );
        Assert.Null(
            Record.Exception(() =>
                ScenarioRules.Check(scenario with { Budget = new Budget(0.3, false), MaxParcels = 2 })
            )
        );
    }

    [Fact]
    public void Check_StoredCascades_MustCoverSamplesAndHorizon()
    {
        var scenario = new Project()
            .With("c.csv", "sample,year,from,to\n2,4,a,a")
            .Set("{'cascades': 'c.csv', 'samples': 3}")
            .Read();
        Assert.Equal(2, Assert.Throws<InputException>(() => ScenarioRules.Check(scenario)).Problems.Count);
        Assert.Null(Record.Exception(() => ScenarioRules.Check(scenario with { Samples = 2, Horizon = 4 })));
    }
}
