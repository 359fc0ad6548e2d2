using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Simulation;
using Foothold.Core.Validation;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// What all stages of one conservation run work from: its settings, its store, and its solves' futures.
/// </summary>
internal sealed record ConservationRun(ConservationInstance Instance, ConservationConfig Config, RunContext Context)
{
    /// <inheritdoc cref="ConservationInstance.Landscape"/>
    public Landscape Landscape => Instance.Landscape;

    /// <summary>The last year, as the solver counts them.</summary>
    public int Horizon => Config.Scenario.Horizon;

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

    public ConservationRun With(Fit?[] fits) =>
        new(Instance.With(fits), Config with { Scenario = Config.Scenario.With(fits) }, Context);

    /// <summary>The same run of another scenario, which has the same parcels.</summary>
    public ConservationRun For(Scenario other) =>
        new(
            new ConservationInstance(other),
            Config with
            {
                Scenario = other,
            },
            Context with
            {
                CacheKey = $"{Context.CacheKey}/{Guid.NewGuid()}",
            }
        );

    /// <inheritdoc cref="QuickPlan.Find"/>
    public int[] PlanQuickly(int solve, int[] known, CancellationToken stop)
    {
        var supply = SupplyOf(solve);
        var key = supply.KeyOf(int.MaxValue, 0);
        return QuickPlan.Find(
            SpaceOf(solve),
            known,
            supply.ForSearch(key, CancellationToken.None),
            key,
            new Effort(stop)
        );
    }

    public IFutures Futures(SamplePurpose purpose) => Instance.Futures(Config.Scenario.Seed, purpose);

    public PlanSpace SpaceOf(int solve) => new(Instance.Sites, Config.MarketOf(solve), Horizon);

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
        PlanSimulator.Score(Landscape, Futures(purpose), Horizon, plans, samples.First, samples.Count, stop);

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
            () => FixedFuture.Of(Instance.Sites, Futures(SamplePurpose.Training), sample, Horizon, stop),
            future => future.Bytes
        );
}
