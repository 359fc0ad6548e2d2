using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// What all stages of one conservation run work from: its settings, its store, and its solves' futures.
/// </summary>
internal sealed record ConservationRun(ConservationInstance Instance, ConservationConfig Config, RunContext Context)
{
    public ConsensusSettings ConsensusSettings =>
        new(Config.SeeksExpectation, Config.Settings.Solve.Gap)
        {
            MaxIterations = Config.Settings.Solve.MaxIterations,
            IsGreedy = Config.Settings.Solve.Method == Method.Greedy,
            MayBranch = Config.Settings.Solve is { Close: true, Method: Method.Dd or Method.Exact },
            MustBranch = Config.Settings.Solve.Method == Method.Exact,
        };

    /// <summary>A conservation solve has a plan from the moment it begins.</summary>
    public static Proposal BestOf(SolveState solve) =>
        solve.Best ?? throw new InvalidDataException("A solve's state holds no plan.");

    public IFutures Futures(SamplePurpose purpose) => Instance.Futures(Config.Scenario.Seed, purpose);

    public PlanSpace SpaceOf(int solve) => new(Instance.Sites, Config.MarketOf(solve), Config.Scenario.Horizon);

    public FutureSupply SupplyOf(int solve)
    {
        var scenario = Config.Scenario;
        var first = Config.FirstSampleOf(solve);

        // The user's own cascades need not follow the model, and with a fixed number of samples they are what is asked
        // about.
        var drawsFresh = scenario.Model is not null && (scenario.Cascades is null || Config.SeeksExpectation);
        return new FutureSupply(scenario.Seed + first, scenario.Samples, (sample, stop) => Load(first + sample, stop))
        {
            Model = drawsFresh ? Instance.Strikes : null,
            IsCertain = Config.IsCertain,
        };
    }

    /// <summary>By solve: the parcels of its best plan, required ones included.</summary>
    public int[][] BestPlans(RunState state) =>
        [.. state.Solves.Select((solve, i) => Config.MarketOf(i).ParcelsOf(BestOf(solve).Point.Indices))];

    /// <summary>By plan and sample; on <paramref name="stop"/>, the samples finished so far.</summary>
    /// <param name="plans">As parcels.</param>
    public double[][] Score(int[][] plans, SamplePurpose purpose, SampleRange samples, CancellationToken stop) =>
        PlanSimulator.Score(
            Config.Scenario.Landscape,
            Futures(purpose),
            Config.Scenario.Horizon,
            plans,
            samples.First,
            samples.Count,
            stop
        );

    /// <summary>A plan's mean on the samples that one of the solves answers for.</summary>
    public double TrainingValue(RunState state, int solve, int[] lots)
    {
        var samples = new SampleRange(Config.FirstSampleOf(solve), state.Samples);
        var values = Score(
            [Config.MarketOf(solve).ParcelsOf(lots)],
            SamplePurpose.Training,
            samples,
            CancellationToken.None
        );
        return values[0].Sum() / samples.Count;
    }

    private FixedFuture Load(int sample, CancellationToken stop) =>
        Context.Cache.GetOrAdd(
            $"{Context.CacheKey}/futures/{sample}",
            () =>
                FixedFuture.Of(Instance.Sites, Futures(SamplePurpose.Training), sample, Config.Scenario.Horizon, stop),
            future => future.Bytes
        );
}
