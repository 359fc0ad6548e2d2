using System.Text.Json.Nodes;
using Foothold.Core.Cascades;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;

namespace Foothold.Runs.Tests.Conservation;

public sealed class FittedRunTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly PublicSurveys published = new(Repository.Data);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Voles_GiveTheFitOfASecondProgram()
    {
        var fit = Fit(
            published.Voles(
                """
                {"type": "incidence", "dispersalDistance": "fit", "colonization": "fit", "emigrationExponent": "fit",
                 "immigrationExponent": "fit", "extinction": "fit", "extinctionExponent": "fit"}
                """
            )
        );

        Assert.Equal(1110, (int)fit["transitions"]!);
        Assert.Equal(-679.314, (double)fit["logLikelihood"]!, 0.01);
        (string Name, double Value)[] known =
        [
            ("dispersalDistance", 3728),
            ("emigrationExponent", 1.129),
            ("immigrationExponent", 0.618),
            ("extinctionExponent", 0.021),
        ];

        // The published figures have three decimals.
        Assert.All(known, one => Assert.Equal(one.Value, Estimate(fit, one.Name), Math.Max(0.01 * one.Value, 0.0005)));
    }

    [Fact]
    public void Crossbills_GiveThePublishedDetectionColonisationAndExtinction()
    {
        var fit = Fit(
            published.Crossbills(
                """
                {"type": "territorial", "radius": 0, "alpha": 0, "decay": 1, "extinction": "fit", "background": "fit", "detection": "fit"}
                """
            )
        );

        Assert.Equal(0.516, Estimate(fit, "detection"), 0.001);
        Assert.Equal(0.123, Estimate(fit, "background"), 0.001);
        Assert.Equal(0.172, Estimate(fit, "extinction") * (1 - Estimate(fit, "background")), 0.001);
        Assert.Equal(5193.50, (double)fit["aic"]!, 0.01);
    }

    [Fact]
    [Trait("Length", "Longest")]
    public void Aland_IsForecastBetterThanByBothBaselines_AndThePikasGapsAreUnknown()
    {
        var aland = Fit(published.Aland());
        var forecast = aland["forecast"]!;
        var pika = Fit(published.Pika());

        Assert.Equal((2013, 5), ((int)forecast["fittedUntil"]!, (int)forecast["censuses"]!));
        Assert.True((bool)forecast["nextCensus"]!["beatsBoth"]!, $"{forecast}");

        // The population crashed in those years, which no model without weather foresees from 2013.
        Assert.StartsWith(
            "Trust the model for the short term only",
            (string?)aland["verdict"],
            StringComparison.Ordinal
        );
        Assert.Equal("unknown", (string?)pika["unsurveyed"]);
        Assert.Equal(21, pika["years"]!.AsArray().Count);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Plan_FitsFirst_AsFitAndEvaluateDo()
    {
        var example = Repository.PathTo("examples/meadows/scenario.json");
        var options = new RunOptions { Samples = 10, ValidationSamples = 300 };

        var result = new Planner { OutputFolder = folder.Path }.Plan(example, options, Stop);

        var scenario = ModelFits.Needed(ScenarioReader.ReadFile(example), Stop);
        var written = File.ReadAllBytes(folder.PathTo("fit.json"));
        Assert.Equal(FitJson.Write(FitSummary.Of(scenario)), written);
        var distance = JsonNode.Parse(written)!["parameters"]!["dispersalDistance"]!;
        Assert.InRange(520, (double)distance["low"]!, (double)distance["high"]!);
        var plan = PlanFile.Read("plan.csv", File.ReadAllBytes(folder.PathTo("plan.csv")), scenario.Landscape);
        Assert.Equal(result.Validation, Scoring.Evaluate(new(scenario), [plan], 300, null, 2).Plans[0].Validation);
        Assert.Subset(result.Plan.ToHashSet(), result.Sensitivity!.Steady!.ToHashSet());
    }

    [Fact]
    public void Ranges_AreDrawnOnceAFuture_AndTheReportSaysWhichPurchasesHold()
    {
        // Stable keeps its population for sure. Shaky is worth twice that, and lasts two years with a chance of (1 -
        // e)^2.
        folder.Write(
            "patches.csv",
            "id,cost,occupied,weight,extinction\nsure,1,1,5,0\nstable,1,1,1,0\nshaky,1,1,2,\nnone,1,0,0,0"
        );
        folder.Write("links.csv", "from,to,p\nsure,none,0.5\nnone,sure,0.5");
        var file = folder.Write(
            "scenario.json",
            """
            {"patches": "patches.csv", "horizon": 2, "budget": 2, "samples": "auto",
             "model": {"type": "links", "links": "links.csv", "extinction": [0, 0.5]}}
            """
        );

        var result = new Planner().Plan(file, new RunOptions { ValidationSamples = 40_000 }, Stop);

        // The mean of (1 - e)^2 is 7/12, and at the mean e it would be 9/16.
        Assert.Equal(["sure", "shaky"], result.Plan);
        Assert.Equal(5 + (2 * 7 / 12.0), result.Validation!.Mean, 0.015);
        var effect = Assert.Single(result.Sensitivity!.Parameters);
        Assert.Equal(("extinction", 7), (effect.Name, effect.ValueAtLow));
        Assert.Equal(["sure"], result.Sensitivity.Steady);
        Assert.Equal(6, result.Sensitivity.BestAtHigh);
    }

    [Fact]
    public void Background_ColonisesAnEmptyMap_AlsoThroughWrittenCascades()
    {
        folder.Write("patches.csv", "id,x,y,cost,occupied,habitat\na,0,0,1,0,0.5\nb,9000,0,1,0,1");
        const string Common = """ "patches": "patches.csv", "horizon": 3, "budget": 1, "samples": 200""";
        var drawn = folder.Write(
            "drawn.json",
            $$$"""{ {{{Common}}}, "model": {"type": "territorial", "radius": 1, "alpha": 0, "decay": 1, "extinction": 1, "background": 0.4}}"""
        );
        var scenario = ScenarioReader.ReadFile(drawn);
        var sampler = new ConservationInstance(scenario).UsersSampler(ConservationConfig.From(scenario, new()));
        using (var stream = File.Create(folder.PathTo("cascades.csv")))
        {
            CascadeWriter.Write(
                stream,
                scenario.Landscape,
                Enumerable.Range(0, 200).Select<int, Cascade>(sampler.Draw)
            );
        }

        var result = new Planner().Plan(drawn, new() { Gap = 0 }, Stop);
        var again = new Planner().Plan(
            folder.Write("stored.json", $$"""{ {{Common}}, "cascades": "cascades.csv"}"""),
            new() { Gap = 0 },
            Stop
        );

        Assert.Equal(["b"], result.Plan);
        Assert.Equal(0.4, result.Validation!.Mean, 0.03);
        Assert.Equal(1 - result.Validation.Mean, result.ExtinctionRisk!.Plan.Mean, 9);
        Assert.Equal((result.Value, result.Bound), (again.Value, again.Bound));
    }

    private static double Estimate(JsonNode fit, string parameter) =>
        (double)fit["parameters"]![parameter]!["estimate"]!;

    private JsonNode Fit(string scenario) =>
        JsonNode.Parse(
            FitJson.Write(
                FitSummary.Of(ModelFits.Needed(ScenarioReader.ReadFile(folder.Write("scenario.json", scenario))))
            )
        )!;
}
