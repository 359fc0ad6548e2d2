using System.Text;
using System.Text.Json.Nodes;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using NetTopologySuite.Geometries;

namespace Foothold.Formats.Tests.Results;

public sealed class RunOutputsTests
{
    private static readonly Scenario Plain = Corridor.Scenario();
    private static readonly RunResult Run = Corridor.Result(Plain);

    [Fact]
    public void Render_WritesTheFigures_AndTheResultLast()
    {
        var files = Corridor.Files(Run, Plain);

        Assert.Equal(
            [
                "plan.csv",
                "report.html",
                "plan.gpkg",
                "near-misses.csv",
                "occupancy.csv",
                "iterations.csv",
                "result.json",
            ],
            files.Keys
        );
        Assert.Equal(
            "id,cost,patches,status,expected_occupied,value_lost,value_lost_low,value_lost_high\na,10,1,chosen,1,2,2,2\nb,20,1,chosen,1,1,1,1\n",
            files["plan.csv"]
        );
        Assert.Equal(
            "id,cost,patches,value_added,value_added_low,value_added_high\nc,30,1,1,1,1\n",
            files["near-misses.csv"]
        );
        Assert.Equal("id,year_0,year_1,year_2,year_3\nt0,1,1,1,1\nt1,0,1,1,1\nt2,0,0,1,1\n", files["occupancy.csv"]);
        Assert.EndsWith("\n0,start,2,,,0.25,,,\n1,iterate,3,4,0.25,0.5,,,\n", files["iterations.csv"]);
        Assert.Contains(
            "Expect <strong>3.00 occupied patches in year 3</strong>, against 1.00 if nothing is bought and 2.00 with the greedy plan.",
            files["report.html"]
        );
        Assert.Contains("This bound holds for the training samples only.", files["report.html"]);
        Assert.Contains("they end year 3 at <strong>3</strong>.", files["report.html"]);
        Assert.Contains("<table id=\"chosen\"", files["report.html"]);
        var json = JsonNode.Parse(files["result.json"])!;
        Assert.Equal(
            (3, 2, "abc123"),
            (
                (double)json["validation"]!["mean"]!,
                (double)json["comparison"]!["gainOverNothing"]!["mean"]!,
                (string?)json["inputs"]![0]!["sha256"]
            )
        );
    }

    [Fact]
    public void Render_WithoutFreshSamples_SaysSoAndKeepsTheKey()
    {
        var files = Corridor.Files(Run, Plain with { Geography = null }, validate: false);

        Assert.Contains("\"validation\": null", files["result.json"]);
        Assert.DoesNotContain("comparison", files["result.json"]);
        Assert.EndsWith("b,20,1,chosen,,,,\n", files["plan.csv"]);
        Assert.Contains("It was not scored on fresh ones", files["report.html"]);
        Assert.Contains("There is no map", files["report.html"]);
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("'=1", "''=1")]
    [InlineData("a,b", "\"a,b\"")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    [InlineData("\"a,b\"", "\"\"\"a,b\"\"\"")]
    [InlineData("=A1&\"x\"", "\"'=A1&\"\"x\"\"\"")]
    [InlineData("Åva", "Åva")]
    public void PlanCsv_KeepsIdsAsText_AndReadsBack(string id, string cell)
    {
        var scenario = Corridor.Scenario(id);

        var csv = Corridor.Files(Corridor.Result(scenario), scenario)["plan.csv"];

        Assert.StartsWith(cell + ",10,", csv.Split('\n')[1], StringComparison.Ordinal);
        Assert.Equal(!Ascii.IsValid(id), csv[0] == '\uFEFF');
        Assert.Equal([1, 2], PlanFile.Read("plan.csv", Encoding.UTF8.GetBytes(csv), scenario.Landscape).Parcels);
    }

    [Fact]
    public void Report_EscapesTheUsersText()
    {
        var scenario = Corridor.Scenario("</script><x-id>", third: "<x-miss>") with
        {
            Name = "<x-name>",
            Notes = ["<x-note>"],
            Inputs = [new("<x-file>", 1, "0")],
        };

        var report = Corridor.Files(
            Corridor.Result(scenario) with
            {
                Settings = new Dictionary<string, string> { ["budget"] = "<x-set>" },
            },
            scenario
        )["report.html"];

        Assert.DoesNotContain("<x-", report);
        Assert.All(["id", "miss", "name", "note", "file", "set"], part => Assert.Contains($"&lt;x-{part}&gt;", report));
    }

    [Fact]
    public void GeoJson_HasThePlansRows_WithOutlinesWoundAsTheStandardAsks()
    {
        var clockwise = new Polygon(new LinearRing([new(21, 60), new(21, 61), new(22, 60), new(21, 60)]));
        var scenario = Plain with
        {
            Geography = Plain.Geography! with { IsLonLat = true, Parcels = [null, clockwise, null, null] },
        };

        var features = JsonNode.Parse(Corridor.Files(Run, scenario)["plan.geojson"])!["features"]!.AsArray();

        Assert.Equal(
            [("a", 2.0), ("b", 1.0)],
            features.Select(feature =>
                ((string)feature!["properties"]!["id"]!, (double)feature["properties"]!["value_lost"]!)
            )
        );
        Assert.Equal("[[[21,60],[22,60],[21,61],[21,60]]]", features[0]!["geometry"]!["coordinates"]!.ToJsonString());
        Assert.Equal("""{"type":"MultiPoint","coordinates":[[22,60]]}""", features[1]!["geometry"]!.ToJsonString());
    }

    [Fact]
    public void Render_OfASweep_ShowsWhichParcelsStay()
    {
        var result = Run with
        {
            Sweep =
            [
                new(10, 10, 2, 2, 0, "gap", ["a"], null),
                new(30, 30, 3, 3, 0, "gap", ["b", "a"], new(20, 3, 2.5, 3.5)),
            ],
        };

        var files = Corridor.Files(result, Plain);

        Assert.StartsWith("budget,cost,value,bound,", files["sweep.csv"]);
        Assert.EndsWith("\n10,10,2,2,0,gap,1,,,\n30,30,3,3,0,gap,2,3,2.5,3.5\n", files["sweep.csv"]);
        Assert.Equal("id,cost,patches,budgets,at_10,at_30\na,10,1,2,1,1\nb,20,1,1,0,1\n", files["sweep-parcels.csv"]);
        Assert.Contains("need not contain", files["report.html"]);
        Assert.Contains(
            $"Chosen at every budget:{Environment.NewLine}  a{Environment.NewLine}",
            ResultSummary.Text(result)
        );
    }

    [Fact]
    public void Render_OfReplicates_CountsTheChoices()
    {
        var files = Corridor.Files(
            Run with
            {
                Replicates = new(
                    3,
                    50,
                    0.25,
                    [3, 3, 3],
                    [3, 3, 3],
                    new Dictionary<string, int>
                    {
                        ["c"] = 1,
                        ["a"] = 3,
                        ["b"] = 2,
                    }
                ),
            },
            Plain
        );

        Assert.Equal(
            "id,cost,patches,in_plan,times_chosen\na,10,1,1,3\nb,20,1,1,2\nc,30,1,0,1\n",
            files["replicate-parcels.csv"]
        );
        Assert.EndsWith("b,20,1,chosen,1,1,1,1,2\n", files["plan.csv"]);
        Assert.Contains("more than 0.25 better", files["report.html"]);
    }

    [Fact]
    public void Render_OfAProgram_ListsTheFirstStage()
    {
        var result = Run with
        {
            Cost = null,
            Budget = null,
            Value = -121.6,
            Bound = -122,
            Plan = ["x1"],
            FirstStage = new Dictionary<string, double> { ["x1"] = -2.5, ["x2"] = 0 },
        };

        var files = Corridor.Files(result, null);

        Assert.Equal("variable,value\nx1,-2.5\nx2,0\n", files["plan.csv"]);
        Assert.Contains("<h1>Objective -121.6</h1>", files["report.html"]);
        Assert.Contains("x1 = -2.5", ResultSummary.Text(result));
    }

    [Theory]
    [InlineData(3.1, false)]
    [InlineData(3.2, true)]
    public void Complete_AdvisesMoreSamples_WhenTrainingFlatters(double value, bool advised) =>
        Assert.Equal(
            advised,
            RunOutputs
                .Complete(Run with { Value = value }, Plain, Corridor.Appraise(Plain))
                .Notes.Any(note => note.Contains("--samples 40"))
        );

    [Fact]
    public void Summary_LeadsWithTheValidatedFigure_AndHasNoControlCharacters()
    {
        var text = ResultSummary.Text(
            RunOutputs.Complete(Run with { Value = 9, Plan = ["a\u001b[2J"] }, Plain, Corridor.Appraise(Plain))
        );

        Assert.StartsWith("Expect 3.00 occupied patches in year 3", text);
        Assert.DoesNotContain('\u001b', text);
    }

    [Fact]
    public void ResultJson_ReadsWhatItWrote()
    {
        var json = Encoding.UTF8.GetBytes(Corridor.Files(Run, Plain)["result.json"]);

        Assert.Equal(json, ResultJson.Write(ResultJson.Read(json)));
    }

    [Theory]
    [InlineData("""{"formatVersion": 2, "plan": {}}""", "Upgrade Foothold")]
    [InlineData("""{"formatVersion": 1}""", "cannot be read")]
    [InlineData("[]", "no formatVersion")]
    [InlineData("{", "cannot be read")]
    public void ResultJson_RefusesWhatItCannotRead(string json, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => ResultJson.Read(Encoding.UTF8.GetBytes(json))).Message
        );
}
