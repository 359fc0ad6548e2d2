using Foothold.Core.Cascades;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>What a task of a search found, and for the first one what a pass costs.</summary>
internal sealed record Timed<T>(T Output, PassCost? Cost);

/// <summary>How many seconds following a plan through a numbered future takes here. It only sets deadlines.</summary>
/// <param name="Setup">For each task.</param>
/// <param name="Tables">To lay out the tables of the draws that the future meets.</param>
internal sealed record PassCost(double Setup, double Tables, double Pass) : IStageRecord
{
    // The final plan and the greedy one reach more land than the first plan.
    private const double Growth = 1.5;

    // Until a pass has been timed: seconds for each pair of patch and year that it reaches, and the share of them that
    // a plan reaches where the species lives on protected land only.
    private const double GuessedRate = 2.4e-7;
    private const double ProtectedShare = 0.25;

    public static string Key => "passCost";

    public static PassCost Guess(ConservationRun run)
    {
        // Half of the tables are for numbered futures.
        var reached = run.Config.Scenario.HasLosses ? 1 : ProtectedShare;
        return new(
            0,
            reached * run.Instance.Footprint.SecondsWith(1) / 2,
            reached * GuessedRate * run.Config.PatchYears
        );
    }

    /// <summary>Null if the run needs no forecast, or has no time left to keep back.</summary>
    public static PassCost? Measure(ConservationRun run, int[] lots, CancellationToken stop)
    {
        if (run.Config.Validation.Count == 0 || stop.IsCancellationRequested)
        {
            return null;
        }

        var clock = run.Context.Seconds;
        var began = clock();
        int[][] plans = [run.Config.MarketOf(0).ParcelsOf(lots)];
        var simulator = PlanSimulator.For(run.Landscape, run.Futures(SamplePurpose.Training), plans, []);
        var setup = clock() - began;
        var first = TimeOnePass();
        var again = TimeOnePass();
        return new PassCost(setup, Math.Max(0, first - again), again);

        double TimeOnePass()
        {
            var start = clock();
            simulator.Run(0, run.Horizon, new double[1]);
            return clock() - start;
        }
    }

    public static RunState KeptIn<T>(RunState state, Timed<T>[][] outputs) =>
        outputs[0][0].Cost is { } cost ? state.With(cost) : state;

    /// <param name="draws">How many sets of tables the futures may meet.</param>
    public double SecondsFor(int futures, int draws, int workers) =>
        (4 * Setup) + (Growth * ((Math.Min(futures, draws) * Tables) + (futures * Pass)) / workers);
}
