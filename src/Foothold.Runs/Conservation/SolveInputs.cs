using Foothold.Core.Cascades;
using Foothold.Core.Consensus;
using Foothold.Core.Decomposition;
using Foothold.Core.Simulation;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>Gives each of a run's solves its problem and its futures, for the methods that simulate.</summary>
internal sealed class SolveInputs(ConservationQuestion question, Brief brief, RunContext context)
{
    public ConsensusSettings Settings => new(brief.SeeksExpectation, brief.Settings.Solve.Gap)
    {
        MaxIterations = brief.Settings.Solve.MaxIterations,
        IsGreedy = brief.Settings.Solve.Method == Method.Greedy,
        MayBranch = brief.Settings.Solve is { Close: true, Method: Method.Dd or Method.Exact },
        MustBranch = brief.Settings.Solve.Method == Method.Exact,
    };

    public IFutures Training => question.Futures(brief.Scenario.Seed, SamplePurpose.Training);

    public SpreadProblem ProblemOf(int solve) => new(question.Sites, brief.MarketOf(solve), brief.Scenario.Horizon);

    public FutureSupply SupplyOf(int solve)
    {
        var scenario = brief.Scenario;
        var first = brief.FirstSampleOf(solve);

        // The user's own cascades need not follow the model, and with a fixed number of samples they are the question.
        var drawsFresh = scenario.Model is not null && (scenario.Cascades is null || brief.SeeksExpectation);
        return new FutureSupply(scenario.Seed + first, scenario.Samples, (sample, stop) => Load(first + sample, stop))
        {
            Model = drawsFresh ? question.Strikes : null,
            IsCertain = brief.IsCertain,
        };
    }

    public ReplicateSolver ReplicatesOf(int solve) => new(
        brief.Scenario.Landscape,
        brief.MarketOf(solve),
        brief.Scenario.Horizon,
        question.Futures(brief.Scenario.Seed, SamplePurpose.Replication));

    private FixedFuture Load(int sample, CancellationToken stop) => context.Cache.GetOrAdd(
        $"{context.CacheKey}/futures/{sample}",
        () => FixedFuture.Of(question.Sites, Training, sample, brief.Scenario.Horizon, stop),
        future => future.Bytes);
}
