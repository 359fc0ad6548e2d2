namespace Foothold.Runs.Tests.Conservation;

public sealed class KnownAnswerTests
{
    private static readonly string Tiny = Repository.PathTo("examples/tiny/scenario.json");

    [Theory]
    [InlineData("exact", 10, "10%", 58.5)]
    [InlineData("dd", 20, "10%", 58.75)]
    [InlineData("exact", 40, "10%", 59.65)]
    [InlineData("dd", 10, "20%", 97.1)]
    [InlineData("exact", 20, "20%", 96.05)]
    [InlineData("dd", 40, "20%", 97.15)]
    [Trait("Length", "Long")]
    public void Woodpecker_ProvesTheKnownOptima(string method, int samples, string budget, double optimum)
    {
        var options = new RunOptions
        {
            Method = method,
            Samples = samples,
            Budget = budget,
            Gap = 0,
            ValidationSamples = 0,
        };

        var result = new Planner().Plan(Repository.Data("woodpecker/fixed.json"), options, Stop);

        Assert.Equal((optimum, optimum, "gap"), (result.Value, result.Bound, result.StopReason));
    }

    [Fact]
    public void Example_Dd_AgreesWithTheFlatMip()
    {
        var options = new RunOptions
        {
            Samples = 3,
            Horizon = 8,
            Budget = "4%",
            Gap = 0,
            ValidationSamples = 0,
        };

        var (dd, flat) = (
            new Planner().Plan(Example, options, Stop),
            new Planner().Plan(Example, options with { Method = "flat" }, Stop)
        );

        Assert.Equal((flat.Value, flat.Bound), (dd.Value, dd.Bound));
    }

    [Fact]
    public void Example_IterationsAlone_LowerTheBoundOfTheStart()
    {
        var bounds = new List<double?>();
        var planner = new Planner
        {
            Progress = new Watcher(progress => bounds.AddRange(progress.Stage == "iterate" ? [progress.Bound] : [])),
        };

        var result = planner.Plan(Example, Quick with { NoClose = true, MaxIterations = 4 }, Stop);

        Assert.InRange(result.Bound, new Planner().Plan(Example, Quick, Stop).Value, bounds[0]!.Value - 0.01);
    }

    [Theory]
    [InlineData("dd", "island forest", 6)]
    [InlineData("greedy", "meadow copse", 5)]
    public void Tiny_IsAsWorkedByHand(string method, string plan, double value)
    {
        var result = new Planner().Plan(Tiny, new RunOptions { Method = method }, Stop);

        Assert.Equal((plan, value, value), (string.Join(' ', result.Plan), result.Value, result.Validation!.Mean));
    }

    [Theory]
    [InlineData("0", null, 0, 1, "too little")]
    [InlineData("100%", null, 4, 10, "buys every")]
    [InlineData("100%", 0, 0, 1, "cap on parcels")]
    public void AnObviousQuestion_GetsItsAnswerAndAReason(
        string budget,
        int? cap,
        int bought,
        double value,
        string reason
    )
    {
        var result = new Planner().Plan(Tiny, new RunOptions { Budget = budget, MaxParcels = cap }, Stop);

        Assert.Equal((bought, value, value), (result.Plan.Count, result.Value, result.Bound));
        Assert.Contains(result.Notes, note => note.Contains(reason, StringComparison.Ordinal));
    }

    [Fact]
    public void WithNoOccupiedPatch_NothingIsBought()
    {
        var test = RandomCase.Draw(1);
        test = test with
        {
            Landscape = test.Landscape with
            {
                Patches = [.. test.Landscape.Patches.Select(patch => patch with { Occupied = false })],
            },
        };

        var result = Solve(Ask(test), new RunOptions());

        AssertSound(test, result, optimal: true, "empty");
        Assert.Contains("No patch is occupied", result.Notes[0], StringComparison.Ordinal);
    }
}
