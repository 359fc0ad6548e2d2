using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Simulation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Gives each of a run's solves its problem and its futures, for the methods that simulate.</summary>
internal sealed class SolveInputs(ConservationInstance instance, ConservationConfig config, RunContext context)
{
    public ConsensusSettings Settings => new(config.SeeksExpectation, config.Settings.Solve.Gap)
    {
        MaxIterations = config.Settings.Solve.MaxIterations,
        IsGreedy = config.Settings.Solve.Method == Method.Greedy,
        MayBranch = config.Settings.Solve is { Close: true, Method: Method.Dd or Method.Exact },
        MustBranch = config.Settings.Solve.Method == Method.Exact,
    };

    public IFutures Training => instance.Futures(config.Scenario.Seed, SamplePurpose.Training);

    public PlanSpace SpaceOf(int solve) => new(instance.Sites, config.MarketOf(solve), config.Scenario.Horizon);

    public FutureSupply SupplyOf(int solve)
    {
        var scenario = config.Scenario;
        var first = config.FirstSampleOf(solve);

        // The user's own cascades need not follow the model, and with a fixed number of samples they are the question.
        var drawsFresh = scenario.Model is not null && (scenario.Cascades is null || config.SeeksExpectation);
        return new FutureSupply(scenario.Seed + first, scenario.Samples, (sample, stop) => Load(first + sample, stop))
        {
            Model = drawsFresh ? instance.Strikes : null,
            IsCertain = config.IsCertain,
        };
    }

    public ReplicateSolver ReplicatesOf(int solve) => new(
        config.Scenario.Landscape,
        config.MarketOf(solve),
        config.Scenario.Horizon,
        instance.Futures(config.Scenario.Seed, SamplePurpose.Replication));

    private FixedFuture Load(int sample, CancellationToken stop) => context.Cache.GetOrAdd(
        $"{context.CacheKey}/futures/{sample}",
        () => FixedFuture.Of(instance.Sites, Training, sample, config.Scenario.Horizon, stop),
        future => future.Bytes);
}
