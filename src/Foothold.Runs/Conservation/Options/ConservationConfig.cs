using Foothold.Core.Decomposition;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>
/// A scenario and the options of one run, checked against each other. Each part reads its own options.
/// </summary>
/// <param name="Scenario">With the options applied, and the largest budget.</param>
/// <param name="Settings">With automatic samples, their gap is the true gap.</param>
internal sealed record ConservationConfig(
    Scenario Scenario,
    RunSettings Settings,
    Spending Spending,
    Sampling Sampling,
    Replanning Replanning
)
{
    public bool IsCertain { get; } = Scenario.IsCertain;

    /// <summary>Where nothing is left to chance, a training sample is the expectation, and is solved as such.</summary>
    public bool SeeksExpectation => Scenario.AutoSamples && !IsCertain;

    public Method Method => Settings.Solve.Method;

    public int Solves => Math.Max(Spending.Budgets.Length, Sampling.Replicates);

    /// <exception cref="InputException">The options are wrong, or do not fit the scenario.</exception>
    public static ConservationConfig From(Scenario scenario, RunOptions options)
    {
        var settings = RunSettings.From(options);
        var problems = new OptionProblems();
        var locks = ParcelLocks.Of(options, scenario.Landscape);
        scenario = AutoSamples.Apply(locks.ApplyTo(scenario), options, settings.Solve.Method, problems) with
        {
            Seed = options.Seed ?? scenario.Seed,
            Horizon = options.Horizon ?? scenario.Horizon,
            MaxParcels = options.MaxParcels ?? scenario.MaxParcels,
        };
        var spending = Spending.From(scenario, options, problems);
        var sampling = Sampling.From(scenario, options, problems);
        problems.ThrowIfAny();

        scenario = scenario with
        {
            Notes = [.. scenario.Notes, .. spending.Notes, .. locks.Notes()],
            Budget = spending.Budgets[^1],
        };
        ScenarioRules.Check(scenario);
        ScenarioRules.Check(scenario with { Budget = spending.Budgets[0], Samples = sampling.AllTraining });
        var given = scenario.AutoSamples ? options.TrueGap : options.Gap;
        var gap = given ?? (scenario.AutoSamples ? AutoSamples.DefaultTrueGap : settings.Solve.Gap);
        var replanning = new Replanning(locks, options.From, given is not null, options.Alternatives ?? 0);
        var config = new ConservationConfig(
            scenario,
            settings with
            {
                Solve = settings.Solve with { Gap = gap },
            },
            spending,
            sampling,
            replanning
        );
        sampling.Check(scenario, problems);
        replanning.Check(config, problems);
        problems.ThrowIfAny();
        return config;
    }
}
