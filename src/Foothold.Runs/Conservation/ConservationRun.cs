using Foothold.Core;
using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Fitting;
using Foothold.Core.Goals;
using Foothold.Core.Landscapes;
using Foothold.Core.Search;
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
    /// <summary>The user's landscape before this run's locks.</summary>
    public required Landscape Unlocked { get; init; }

    /// <summary>As the solver sees it.</summary>
    public Landscape Landscape => Instance.Expansion.Landscape;

    /// <summary>The last year, as the solver counts them.</summary>
    public int Horizon => Config.Scenario.Horizon + Instance.Expansion.Lead;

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
        this with
        {
            Instance = Instance.With(fits),
            Config = Config with { Scenario = Config.Scenario.With(fits) },
        };

    public ConservationRun WithDraws(int most) =>
        this with
        {
            Instance = Instance.WithDraws(most),
            Config = Config with { Scenario = Config.Scenario.WithDraws(most) },
        };

    /// <summary>The same run of another scenario, which has the same parcels.</summary>
    public ConservationRun For(Scenario other) =>
        this with
        {
            Instance = new ConservationInstance(other),
            Config = Config with { Scenario = other },
            Context = Context with { CacheKey = $"{Context.CacheKey}/{Guid.NewGuid()}" },
        };

    /// <inheritdoc cref="QuickPlan.Find"/>
    public int[] PlanQuickly(PlanSpace space, int[] known, CancellationToken stop)
    {
        var supply = SupplyOf(0);
        var key = supply.KeyOf(int.MaxValue, 0);
        return QuickPlan.Find(space, known, supply.ForSearch(key, CancellationToken.None), key, new Effort(stop));
    }

    /// <inheritdoc cref="PlanRepair.Run"/>
    public int[] Repair(PlanSpace space, int[] known, CancellationToken stop)
    {
        var supply = SupplyOf(0);
        var futures = supply.ForSearch(supply.KeyOf(int.MaxValue, 1), CancellationToken.None);
        return PlanRepair.Run(space, known, futures, new Effort(stop));
    }

    /// <summary>As lots.</summary>
    public static int[] AnswerOf(RunState state) => BestOf(state.Solves[state.Chosen]).Point.Indices;

    /// <summary>
    /// What a plan that is to be compared with the answer may spend: for the least cost, what the answer does.
    /// </summary>
    public double BudgetOfAnswer(RunState state) =>
        Config.Goal.Objective == Objective.LeastCost
            ? Config.Offers.CostOf(Config.MarketOf(state.Chosen).ParcelsOf(AnswerOf(state)))
            : Config.BudgetOf(state.Chosen);

    public PlanSpace SpaceOfAnswer(RunState state) =>
        SpaceOf(state.Chosen) with
        {
            Market = Config.MarketOf(state.Chosen, BudgetOfAnswer(state)),
        };

    /// <summary>The first of the validation's samples, for a question on the side.</summary>
    public SampleRange FewFreshSamples(int most) =>
        Config.Validation with
        {
            Count = Math.Min(most, Config.Validation.Count),
        };

    /// <summary>On <paramref name="stop"/>, the samples finished so far.</summary>
    /// <param name="plans">As parcels.</param>
    public Outcomes OutcomesOf(int[][] plans, SamplePurpose purpose, SampleRange samples, CancellationToken stop)
    {
        var series = Instance.ScoreBySpecies(Config.Scenario, plans, purpose, samples, stop);
        var met = Enumerable.Range(samples.First, series[0].Length);
        return Instance.OutcomesOf(Config.Scenario, plans, series, met, purpose);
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
            Fresh = drawsFresh ? Instance.Source.Fresh : null,
            IsCertain = Config.IsCertain,
        };
    }

    public ConsensusLoop LoopOf(int solve) => new(SpaceOf(solve), SupplyOf(solve), ConsensusSettings, Context.Seconds);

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
