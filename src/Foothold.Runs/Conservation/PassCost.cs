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

    // Seconds for each pair of patch and year, until a pass has been timed.
    private const double GuessedRate = 1e-7;

    public static string Key => "passCost";

    public static PassCost Guess(ConservationRun run) =>
        new(0, run.Instance.Footprint.SecondsWith(1) / 4, GuessedRate * run.Config.PatchYears / 4);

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
