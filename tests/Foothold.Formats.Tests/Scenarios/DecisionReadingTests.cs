using Foothold.Formats.Scenarios;

namespace Foothold.Formats.Tests.Scenarios;

public sealed class DecisionReadingTests
{
    private const string Grid = "ncols 3\nnrows 1\nxllcorner 1000\nyllcorner 1000\ncellsize 100\nNODATA_value -9\n";

    [Fact]
    public void HabitatTable_HoldsFromEachYearOn_AndRowsWithNoOutlookHoldUnderAll()
    {
        var table = "Patch;Year;Scenario;Habitat\nb;0;;0,5\nb;4;wet;1\nc;2;DRY;0\nc;4;dry;25%\na;4;;0\n";

        var course = new Project()
            .With("habitat.csv", table)
            .Set("{'habitat': 'habitat.csv'}")
            .Read()
            .Species[0]
            .Habitat!;

        Assert.Equal(["DRY", "wet"], course.Outlooks);
        Assert.Equal(
            [
                [1, 0.5, 1],
                [1, 0.5, 0],
                [1, 0.5, 0],
                [0, 0.5, 0.25],
            ],
            Enumerable.Range(1, 4).Select(year => course.In(0, year))
        );
        Assert.Equal(
            [
                [1, 0.5, 1],
                [0, 1, 1],
            ],
            [course.In(1, 3), course.In(1, 9)]
        );
    }

    [Fact]
    public void Species_TakeWhatTheyLackFromTheScenario_AndReadRasters()
    {
        var scenario = new Project()
            .With("cost.asc", Grid + "1 2 3")
            .With("now.asc", Grid + "1 1 -9")
            .With("later.asc", Grid + "0 0.5 1")
            .Set(
                """
                {'patches': {'rasters': {'cost': 'cost.asc', 'loss_risk': 'later.asc', 'release_cost': 'cost.asc'}}, 'parcels': null, 'occupied': [2],
                 'species': [{'name': 'newt', 'weight': 2, 'occupied': 'now.asc', 'habitat': ['now.asc', {'path': 'later.asc', 'year': 3}]},
                             {'name': 'toad', 'target': 1.5, 'habitat': 'later.asc'}]}
                """
            )
            .Read();

        var (newt, toad) = (scenario.Species[0], scenario.Species[1]);
        Assert.Equal([true, true, false], newt.Landscape.Patches.Select(patch => patch.Occupied));
        Assert.Equal(
            [
                [1, 1, 0],
                [0, 0.5, 1],
            ],
            newt.Habitat!.Shares[0]
        );
        Assert.Equal(
            [(false, 0), (true, 0.5), (false, 1)],
            toad.Landscape.Patches.Select(patch => (patch.Occupied, patch.Habitat))
        );
        Assert.Equal((2, 1.5, null), (newt.Weight, toad.Target, toad.Habitat));
        Assert.Equal([0, 0.5, 1], scenario.Landscape.Parcels.Select(parcel => parcel.LossRisk));

        // Only the third cell has room for a species that is not there yet.
        Assert.Equal([null, null, 3], scenario.Landscape.Patches.Select(patch => patch.ReleaseCost));
    }

    [Fact]
    public void MoneyByTheYear_CarriesOver_AndAnotherBudgetScalesIt()
    {
        var scenario = new Project().Set("{'budget': {'4': '10%', '1': '500 €'}, 'lossRisk': '2%'}").Read();

        Assert.Equal(266_000, scenario.Budget.Number);
        Assert.Equal([0, 500, 500, 266_000], ((int[])[0, 1, 3, 4]).Select(year => scenario.MoneyBy(year, 266_000)));
        Assert.Equal(250, scenario.MoneyBy(1, 133_000));
        Assert.Equal(0.02, scenario.Landscape.Parcels[1].LossRisk);
    }

    [Theory]
    [InlineData("{'risk': 20}", "key risk", "20%")]
    [InlineData("{'lossRisk': 5}", "key lossRisk", "0 to 1")]
    [InlineData("{'budget': {'2030': 5}}", "budget.2030", "year 0")]
    [InlineData("{'objective': 'leastCost'}", "key target", "missing")]
    [InlineData("{'species': [{'name': 'a', 'wieght': 1}]}", "species[0].wieght", "weight")]
    [InlineData("{'species': [{'name': 'a'}, {'name': 'a'}]}", "key species", "twice")]
    [InlineData("{'target': 2, 'species': [{'name': 'a', 'target': 1}]}", "key target", "would not be used")]
    [InlineData(
        "{'species': [{'name': 'a'}, {'name': 'b'}], 'cascades': 'cascades.csv'}",
        "key cascades",
        "cannot be combined"
    )]
    [InlineData(
        "{'species': [{'name': 'a', 'habitat': 'wet.csv'}, {'name': 'b', 'habitat': 'dry.csv'}]}",
        "key species",
        "same outlooks"
    )]
    [InlineData("{'habitat': 'calendar.csv'}", "row 2, column year", "year 0")]
    [InlineData("{'habitat': 'twice.csv'}", "row 3", "twice")]
    [InlineData("{'parcels': 'risks.csv'}", "row 3, column loss_risk", "lossRisk")]
    public void WhatCannotBeUsed_IsRefusedByName(string settings, string place, string words) =>
        new Project()
            .With("cascades.csv", "sample,year,from,to\n1,5,a,a")
            .With("wet.csv", "id,year,outlook,habitat\na,1,wet,0")
            .With("dry.csv", "id,year,outlook,habitat\na,1,dry,0")
            .With("calendar.csv", "id,year,habitat\na,2030,0")
            .With("twice.csv", "id,year,habitat\na,3,0\na,3,1")
            .With("risks.csv", "id,cost,status,loss_risk\nnorth,1,conserved,\nSüd,2,available,")
            .Set(settings)
            .IsRefusedWith(place, words);

    [Fact]
    public void Review_DescribesEachSpecies_AndWarnsOfATargetOutOfReach()
    {
        var review = new ScenarioReview(
            new Project().Set("{'species': [{'name': 'newt', 'target': 50}, {'name': 'toad'}], 'lossRisk': 0.1}").Read()
        );

        Assert.Equal(2, review.Facts.Count(fact => fact.Topic == "Outlook"));
        Assert.Contains(review.Facts, fact => fact.Topic == "Loss risk");
        Assert.Contains(review.Warnings, warning =>
            warning.StartsWith("newt: The target of 50 seems out of reach", StringComparison.Ordinal)
        );
    }
}
