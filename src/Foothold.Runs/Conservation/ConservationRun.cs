using System.Collections.Concurrent;
using Foothold.Core.Fitting;
using Foothold.Core.Landscapes;
using Foothold.Core.Problems;
using Foothold.Core.Relaxation;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// What all stages of one conservation run work from: its settings, its store, and its solves' problems.
/// </summary>
/// <param name="unlocked">The user's landscape before this run's locks.</param>
internal sealed class ConservationRun(
    ConservationInstance instance,
    ConservationConfig config,
    RunContext context,
    Landscape unlocked
)
{
    private readonly ConcurrentDictionary<int, Problem> problems = new();
    private readonly ConcurrentDictionary<int, double> highest = new();

    public ConservationInstance Instance => instance;

    public ConservationConfig Config => config;

    public RunContext Context => context;

    public Landscape Unlocked => unlocked;

    public Scorer Scorer => new(instance, config.Scenario);

    public ConservationRun With(Fit?[] fits) =>
        new(instance.With(fits), config with { Scenario = config.Scenario.With(fits) }, context, unlocked);

    public ConservationRun WithDraws(int most) =>
        new(instance.WithDraws(most), config with { Scenario = config.Scenario.WithDraws(most) }, context, unlocked);

    /// <summary>The same run of another scenario, which has the same parcels.</summary>
    public ConservationRun For(Scenario other) =>
        new(
            new ConservationInstance(other),
            config with
            {
                Scenario = other,
            },
            context with
            {
                CacheKey = $"{context.CacheKey}/{Guid.NewGuid()}",
            },
            unlocked
        );

    public Problem ProblemOf(int solve) =>
        problems.GetOrAdd(solve, _ => new Problem(
            config.Spending.MarketOf(solve),
            FuturesOf(solve),
            config.Scenario.Objective
        ));

    /// <summary>What the map can hold, in the terms in which results state a value.</summary>
    public double HighestValueOf(int solve) =>
        highest.GetOrAdd(solve, _ => new HighestValue(ProblemOf(solve).Seeking(config.Scenario.StatedObjective)).Score);

    // The user's own cascades need not follow the model, and with a fixed number of samples they are what is asked
    // about.
    private FutureSupply FuturesOf(int solve) =>
        instance.Futures(config.Scenario, config.Sampling.TrainingOf(solve)) with
        {
            IsUnlimited = config.SeeksExpectation,
            Fresh =
                config.Scenario.Model is not null && (config.Scenario.Cascades is null || config.SeeksExpectation)
                    ? instance.Source.Fresh
                    : null,
            IsCertain = config.IsCertain,
            Cache = (context.Cache, context.CacheKey),
        };
}
