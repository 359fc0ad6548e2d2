global using static Foothold.Runs.Tests.Run;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Tests;

internal static class Run
{
    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public static string Example { get; } = Repository.PathTo("examples/woodpecker/scenario.json");

    /// <summary>The example, cut down so that it solves in a moment and still needs iterations and branching.</summary>
    public static RunOptions Quick { get; } =
        new()
        {
            Samples = 12,
            Horizon = 25,
            Gap = 0,
            ValidationSamples = 100,
        };

    public static ConservationInstance Ask(RandomCase test, Capacity? capacity = null) =>
        new(
            new Scenario
            {
                Name = "random",
                Landscape = test.Landscape,
                Species = [new("", test.Landscape, null)],
                Cascades = test.Cascades,
                Horizon = test.Horizon,
                Budget = new Budget(test.Budget, false),
                Samples = test.Cascades.Length,
                MaxParcels = test.MaxParcels,
            }
        )
        {
            Capacity = capacity ?? Capacity.Default,
        };

    public static RunResult Solve(Instance instance, RunOptions options) =>
        new LocalRunner(instance, options) { Threads = 1 }.Run(folder: null, Stop);

    public static bool CallsOutOfReach(InputException refusal) =>
        !refusal.Message.Contains("was shown to meet", StringComparison.Ordinal);

    /// <summary>All of a result that does not depend on the clock.</summary>
    public static string Essence(RunResult result) =>
        $"{string.Join(' ', result.Plan)} {result.Value} {result.Bound} {result.Iterations} {result.StopReason} {result.Validation}";

    /// <summary>
    /// Holds a result to brute force: a plan within the rules, valued rightly, and a bound on the optimum.
    /// </summary>
    public static void AssertSound(RandomCase test, RunResult result, bool optimal, string label)
    {
        int[] plan =
        [
            .. result.Plan.Select(id => test.Landscape.Parcels.Index().Single(parcel => parcel.Item.Id == id).Index),
        ];
        var optimum = test.Optimum();
        var slack = 1e-9 * (1 + optimum);
        var says = $"{label}: value {result.Value}, optimum {optimum}, bound {result.Bound}, {result.StopReason}";
        Assert.True(test.Allows(plan) && test.CostOf(plan) == result.Cost, says);
        Assert.True(Math.Abs(test.ValueOf(plan) - result.Value) <= slack, says);
        Assert.True(
            result.Value <= optimum + slack && optimum <= result.Bound + slack && result.Value <= result.Bound,
            says
        );
        Assert.True(
            !optimal
                || (
                    result.Value >= optimum - slack
                    && result.Bound <= optimum + (2 * slack)
                    && result.StopReason == "gap"
                ),
            says
        );
    }

    public sealed class Watcher(Action<RunProgress> seen) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => seen(value);
    }
}
