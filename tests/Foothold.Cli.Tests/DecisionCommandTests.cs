using System.Text.Json.Nodes;

namespace Foothold.Cli.Tests;

/// <summary>A row of patches, each sure to colonise the next, and an island that only a release reaches.</summary>
public sealed class DecisionCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public DecisionCommandTests()
    {
        folder.Write(
            "patches.csv",
            "id,cost,status,occupied,release_cost,weight\nhome,0,conserved,1,,1\nnear,10,,0,,1\nfar,10,,0,,1\nisland,1,,0,2,3"
        );
        folder.Write("links.csv", "from,to,p\nhome,near,1\nnear,far,1");
    }

    private string Out => folder.PathTo("out");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Plan_SaysWhatToBuyWhen_AndEvaluateReadsItBack()
    {
        var file = Scenario(""" "budget": {"0": 3, "2": 10, "3": 10} """);

        var output = await Cli.ExpectAsync(0, "plan", file, "--out", Out);

        Assert.Equal(
            """[{"id":"island","year":0},{"id":"near","year":2},{"id":"far","year":3}]""",
            Result()["purchases"]!.ToJsonString()
        );
        Assert.Equal(
            ("""["island"]""", 6, 23),
            (Result()["releases"]!.ToJsonString(), (int)Result()["value"]!, (int)Result()["cost"]!)
        );
        Assert.Contains("In year 2:", output, StringComparison.Ordinal);
        Assert.Contains(
            "Buy 1 parcel now for 3, and 2 later",
            File.ReadAllText(folder.PathTo("out/report.html")),
            StringComparison.Ordinal
        );
        foreach (var plan in (string[])["plan.csv", "result.json"])
        {
            Assert.Contains(
                "expect 6.00",
                await Cli.ExpectAsync(0, "evaluate", file, "--plan", Path.Combine(Out, plan)),
                StringComparison.Ordinal
            );
        }

        // In this order, near comes a year too late for the species to get beyond it.
        var late = await Cli.ExpectAsync(0, "evaluate", file, "--plan", folder.Write("late.txt", "far\nnear"));
        Assert.Contains("expect 2.00", late, StringComparison.Ordinal);
        Assert.Contains("as the money came", late, StringComparison.Ordinal);
        var early = await Cli.ExpectAsync(0, "evaluate", file, "--plan", folder.Write("early.csv", "id,year\nnear,1"));
        Assert.Contains("By year 1", early, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Sweep_ScalesTheYears_AndWorksUnderARisk()
    {
        await Cli.ExpectAsync(
            0,
            "sweep",
            Scenario(""" "budget": {"0": 1, "3": 3}, "risk": "50%" """),
            "--budgets",
            "4,12,16",
            "--out",
            Out
        );

        Assert.Equal([1, 4, 5], Result()["sweep"]!.AsArray().Select(point => (int)point!["value"]!));
    }

    [Theory]
    [InlineData(""" "target": 7""", "out of reach: with everything bought, the most is 6.00")]
    [InlineData(""" "target": 6, "budget": 15""", "within the budget: the nearest plan that was found gives it 5.00")]
    public async Task LeastCost_NamesATargetOutOfReach_WithTheMostThatCanBeHad(string keys, string words) =>
        Assert.Contains(
            words,
            await Cli.ExpectAsync(2, "plan", Scenario($""" "objective": "leastCost", {keys}"""), "--out", Out),
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("plan", "--method", "flat")]
    [InlineData("plan", "--cluster-size", "3")]
    [InlineData("sweep", "--budgets", "5,10")]
    public async Task WhatTheLeastCostCannotBeCombinedWith_IsRefusedBeforeAnyWork(
        string command,
        string option,
        string value
    )
    {
        var output = await Cli.ExpectAsync(
            2,
            command,
            Scenario(""" "objective": "leastCost", "target": 4"""),
            option,
            value,
            "--out",
            Out
        );

        Assert.Contains("cannot be combined with", output, StringComparison.Ordinal);
        Assert.False(Path.Exists(Out));
    }

    private JsonNode Result() => JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result.json")))!;

    private string Scenario(string keys) =>
        folder.Write(
            "scenario.json",
            $$"""{"patches": "patches.csv", "model": {"type": "links", "links": "links.csv", "extinction": 0, "bothWays": false}, "horizon": 3, {{keys}} }"""
        );
}
