using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;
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

    // Seconds for each pair of patch and year, to measure and validate a plan and to write the report.
    private const double WindUpRate = 4e-6;

    // Seconds for each patch of each species. The map costs as much as four more species. With losses, every patch has
    // figures, and not only the protected ones.
    private const double WritingRate = 6e-6;

    private const double SideSearchSeconds = 2.5;

    public static string Key => "passCost";

    public static PassCost Guess(ConservationRun run)
    {
        // Half of the tables are for numbered futures.
        var reached = run.Config.Scenario.HasLosses ? 1 : ProtectedShare;
        return new(
            0,
            reached * run.Instance.Footprint.SecondsWith(1) / 2,
            reached * GuessedRate * run.Config.Scenario.PatchYears
        );
    }

    /// <summary>Null if the run needs no forecast, or has no time left to keep back.</summary>
    public static PassCost? Measure(ConservationRun run, int[] lots, CancellationToken stop)
    {
        if (run.Config.Sampling.Validation.Count == 0 || stop.IsCancellationRequested)
        {
            return null;
        }

        var clock = run.Context.Seconds;
        var problem = run.ProblemOf(0);
        var sites = run.Instance.ParcelSites;
        var began = clock();
        var pass = new ScoringPass(sites, problem.Futures.Horizon, [problem.Market.ParcelsOf(lots)], new Effort(stop));
        var future = new NumberedFuture(sites, problem.Futures.Numbered(SamplePurpose.Training));
        var setup = clock() - began;
        var first = TimeOnePass();
        var again = TimeOnePass();
        return new PassCost(setup, Math.Max(0, first - again), again);

        double TimeOnePass()
        {
            var start = clock();
            pass.Run(future, []);
            return clock() - start;
        }
    }

    public WindUp WindUpOf(ConservationRun run)
    {
        var config = run.Config;
        var scenario = config.Scenario;

        // After the search, others follow: for each species alone, with all the money now, and the like.
        int[] searchesByRound =
        [
            2 * config.Replanning.Alternatives,
            scenario.Species.Count > 1 ? scenario.Species.Count : 0,
            Math.Min(1, scenario.Instalments.Count),
            scenario.Model is UncertainModel or UnfittedModel ? 8 : 0,
            scenario.Objective.SeeksLeastCost ? 1 : 0,
        ];
        var inTurn = searchesByRound.Sum(searches => Math.Ceiling((double)searches / run.Context.Machine.Workers));
        var usual = WindUpRate * scenario.PatchYears;
        var futures = Math.Min(ValidateStage.FirstSamples, config.Sampling.Validation.Count);
        var workers = Math.Min(ValidateStage.FirstTasks, run.Context.Machine.Workers);
        return new WindUp(
            inTurn > 0 && config.Sampling.Fresh > 0 ? ((1 + inTurn) * SideSearchSeconds) + (5 * usual) : usual,
            WritingRate
                * scenario.Landscape.Patches.Count
                * (4 + (scenario.Species.Count * (scenario.HasLosses ? 6 : 1))),
            SecondsFor(config.Solves > 1 ? 2 * futures : futures, run.Instance.Footprint.Draws, workers),
            HasLastRace: config.SeeksExpectation
        );
    }

    /// <param name="draws">How many sets of tables the futures may meet.</param>
    public double SecondsFor(int futures, int draws, int workers) =>
        (4 * Setup) + (Growth * ((Math.Min(futures, draws) * Tables) + (futures * Pass)) / workers);
}
