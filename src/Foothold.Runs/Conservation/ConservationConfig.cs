using System.Collections.Concurrent;
using Foothold.Core.Decisions;
using Foothold.Core.Goals;
using Foothold.Core.Landscapes;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>A scenario and the options of one run, checked against each other.</summary>
/// <param name="Scenario">With the options applied, and the largest budget.</param>
/// <param name="Budgets">Rising; one unless this is a sweep.</param>
internal sealed record ConservationConfig(
    Scenario Scenario,
    RunSettings Settings,
    IReadOnlyList<Budget> Budgets,
    bool IsSweep,
    int Replicates,
    int FreshSamples
)
{
    public const int DefaultFreshSamples = 2000;
    public const int MostFreshSamples = 1_000_000;
    private const int MostSolves = 100;

    // Seconds for each pair of patch and year, to measure and validate a plan and to write the report.
    private const double WindUpRate = 4e-6;

    // Seconds for each patch of each species. The map costs as much as four more species. With losses, every patch has
    // figures, and not only the protected ones.
    private const double WritingRate = 6e-6;

    // Seconds.
    private const double LeastForSideQuestions = 15;

    private readonly ConcurrentDictionary<int, Market> markets = new();

    /// <summary>With automatic samples, the share of the true gap to stop at. Otherwise null.</summary>
    public double? TrueGap { get; private init; }

    /// <summary>Validation may take fewer than <see cref="FreshSamples"/>, if those are precise enough.</summary>
    public bool ChoosesFreshSamples { get; private init; }

    /// <summary><see cref="Scenario"/> has them applied.</summary>
    public ParcelLocks Locks { get; private init; } = new([], []);

    /// <summary>See <see cref="RunOptions.From"/>.</summary>
    public string? EarlierRun { get; private init; }

    /// <summary>The user named the gap to stop at, so no wider one will do.</summary>
    public bool IsGapGiven { get; private init; }

    public int Alternatives { get; private init; }

    public bool IsAuto => Scenario.AutoSamples;

    public bool IsCertain { get; } = Scenario.IsCertain;

    public Offers Offers { get; } = Scenario.ListOffers();

    public Goal Goal => Scenario.Goal;

    /// <summary>About how many pairs of patch and year a future has, over all species.</summary>
    public long PatchYears => (long)Scenario.Landscape.Patches.Count * Scenario.Species.Count * Scenario.Horizon;

    /// <summary>Where nothing is left to chance, a training sample is the expectation, and is solved as such.</summary>
    public bool SeeksExpectation => IsAuto && !IsCertain;

    /// <summary>About how long the run needs after its search, to do all of it well.</summary>
    public double WindUpSeconds =>
        HasSideQuestions ? LeastForSideQuestions + (5 * WindUpRate * PatchYears) : WindUpRate * PatchYears;

    public double WritingSeconds =>
        WritingRate * Scenario.Landscape.Patches.Count * (4 + (Scenario.Species.Count * (Scenario.HasLosses ? 6 : 1)));

    public int Solves => Math.Max(Budgets.Count, Replicates);

    public int AllSamples => Scenario.Samples * Replicates;

    /// <summary>Chooses among the replicates' plans.</summary>
    public SampleRange Selection =>
        Spare switch
        {
            _ when Replicates == 1 => default,
            { } spare => new(AllSamples, Math.Min(FreshSamples, spare / 2)),
            null => new(0, FreshSamples),
        };

    public SampleRange Validation =>
        Spare is { } spare
            ? new(AllSamples + Selection.Count, Math.Min(FreshSamples, spare - Selection.Count))
            : new(0, FreshSamples);

    // After the search, others follow: for each species alone, with all the money now, and the like.
    private bool HasSideQuestions =>
        FreshSamples > 0
        && (
            Alternatives > 0
            || Scenario is { Species.Count: > 1 } or { Instalments.Count: > 0 }
            || Scenario.Model is UncertainModel or UnfittedModel
        );

    // With no model, the only fresh samples are the stored ones that training leaves.
    private int? Spare => Scenario.Model is null ? (Scenario.Cascades?.Count ?? 0) - AllSamples : null;

    /// <exception cref="InputException">The options are wrong, or do not fit the scenario.</exception>
    public static ConservationConfig From(Scenario scenario, RunOptions options)
    {
        var settings = RunSettings.From(options);
        var problems = new OptionProblems();
        IReadOnlyList<string> single = options.Budget is { } one ? [one] : [];
        var (name, texts) = options.Budgets is { } several ? ("budgets", several) : ("budget", single);
        foreach (var text in texts)
        {
            problems.Require(
                text is not null && Budget.Parse(text) is not null,
                name,
                text,
                "Give an amount such as 250000, or a percentage such as 10%, that is not negative."
            );
        }

        problems.Require(
            options.Budgets is null or { Count: >= 1 and <= MostSolves },
            name,
            string.Join(',', texts.Take(3)),
            $"Give 1 to {MostSolves} budgets."
        );
        problems.Require(
            options.Budgets is null || options.Budget is null,
            "budget",
            options.Budget,
            "Give one budget or a sweep of several, not both."
        );
        problems.Require(
            options.Replicates is null or (>= 1 and <= MostSolves),
            "replicates",
            options.Replicates,
            $"Give 1 to {MostSolves}."
        );
        problems.Require(
            options.Replicates is null or 1 || options.Budgets is null,
            "replicates",
            options.Replicates,
            "A sweep has no replicates: replicate the budget that you settle on."
        );
        problems.Require(options.MaxParcels is null or >= 0, "max-parcels", options.MaxParcels, "Give 0 or more.");
        problems.Require(
            options.ValidationSamples is null or (>= 0 and <= MostFreshSamples),
            "validation-samples",
            options.ValidationSamples,
            $"Give 0 to {MostFreshSamples:N0}."
        );
        scenario = AutoSamples.Apply(scenario, options, settings.Solve.Method, problems);
        problems.ThrowIfAny();

        var locks = ParcelLocks.Of(options, scenario.Landscape);
        scenario = locks.ApplyTo(scenario);
        var landscape = scenario.Landscape;
        Budget[] budgets =
        [
            .. texts
                .Select(Budget.Parse)
                .OfType<Budget>()
                .DefaultIfEmpty(scenario.Budget)
                .DistinctBy(budget => budget.AmountFor(landscape))
                .OrderBy(budget => budget.AmountFor(landscape)),
        ];
        string[] scaled =
            scenario.Instalments.Count > 0
            && budgets.Any(budget => budget.AmountFor(landscape) != scenario.Budget.Number)
                ?
                [
                    "The scenario's money arrives by the year, so a budget is the total, "
                        + "and each year keeps its share of it.",
                ]
                : [];
        scenario = scenario with
        {
            Notes = [.. scenario.Notes, .. scaled, .. locks.Notes()],
            Budget = budgets[^1],
            Seed = options.Seed ?? scenario.Seed,
            Horizon = options.Horizon ?? scenario.Horizon,
            MaxParcels = options.MaxParcels ?? scenario.MaxParcels,
        };
        ScenarioRules.Check(scenario);
        double? trueGap = scenario.AutoSamples ? options.TrueGap ?? AutoSamples.DefaultTrueGap : null;
        settings = settings with { Solve = settings.Solve with { Gap = trueGap ?? settings.Solve.Gap } };
        var config = new ConservationConfig(
            scenario,
            settings,
            budgets,
            options.Budgets is not null,
            options.Replicates ?? 1,
            options.ValidationSamples ?? DefaultFreshSamples
        )
        {
            TrueGap = trueGap,
            ChoosesFreshSamples = options.ValidationSamples is null,
            Locks = locks,
            EarlierRun = options.From,
            IsGapGiven = (scenario.AutoSamples ? options.TrueGap : options.Gap) is not null,
            Alternatives = options.Alternatives ?? 0,
        };
        ScenarioRules.Check(scenario with { Budget = budgets[0], Samples = config.AllSamples });
        problems.Require(
            config.Replicates == 1 || Math.Min(config.Selection.Count, config.Validation.Count) >= 2,
            "replicates",
            config.Replicates,
            "Replicates need fresh samples: allow 2 or more validation samples, "
                + "and give a model or 4 more cascades than the replicates use."
        );
        GoalOptions.Check(config, options, problems);
        ReplanOptions.Check(config, problems);
        problems.ThrowIfAny();
        return config;
    }

    /// <summary>A sweep's solves go from the largest budget down, so that the first is the run's answer.</summary>
    public double BudgetOf(int solve) => Budgets[IsSweep ? ^(solve + 1) : 0].AmountFor(Scenario.Landscape);

    public Market MarketOf(int solve) => markets.GetOrAdd(solve, _ => MarketOf(solve, BudgetOf(solve)));

    /// <summary>A solve's market where less than its budget may be spent in all.</summary>
    public Market MarketOf(int solve, double most) => Offers.MarketOf(most, Scenario.MaxParcels, EarlierMoney(solve));

    /// <inheritdoc cref="Offers.MarketWithout"/>
    public Market MarketWithout(int solve, IReadOnlySet<int> barred) =>
        Offers.MarketWithout(barred, BudgetOf(solve), Scenario.MaxParcels, EarlierMoney(solve));

    public int FirstSampleOf(int solve) => IsSweep ? 0 : solve * Scenario.Samples;

    private double[] EarlierMoney(int solve) =>
        [.. Offers.Years.SkipLast(1).Select(year => Scenario.MoneyBy(year, BudgetOf(solve)))];
}
