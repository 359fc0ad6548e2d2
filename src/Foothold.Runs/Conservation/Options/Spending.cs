using System.Collections.Concurrent;
using Foothold.Core.Decisions;
using Foothold.Core.Landscapes;
using Foothold.Core.Markets;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

/// <summary>The budgets of a run, and the market of each of its solves.</summary>
/// <param name="scenario">With the run's locks and cap on parcels.</param>
/// <param name="budgets">Rising; one unless this is a sweep.</param>
internal sealed class Spending(Scenario scenario, Budget[] budgets, bool isSweep)
{
    public const int MostSolves = 100;

    private readonly ConcurrentDictionary<double, Market> markets = new();

    public Budget[] Budgets => budgets;

    public bool IsSweep => isSweep;

    public Offers Offers { get; } = scenario.ListOffers();

    public IEnumerable<string> Notes =>
        scenario.Instalments.Count > 0 && budgets.Any(budget => AmountOf(budget) != scenario.Budget.Number)
            ?
            [
                "The scenario's money arrives by the year, so a budget is the total, and each year keeps its share of it.",
            ]
            : [];

    public static Spending From(Scenario scenario, RunOptions options, OptionProblems problems)
    {
        IReadOnlyList<string> single = options.Budget is { } one ? [one] : [];
        var (name, texts) = options.Budgets is { } several ? ("budgets", several) : ("budget", single);
        var parsed = texts.Select(text => text is null ? null : Budget.Parse(text)).ToList();
        foreach (var (text, budget) in texts.Zip(parsed))
        {
            problems.Require(
                budget is not null,
                name,
                text,
                "Give an amount such as 250000, or a percentage such as 10%, that is not negative."
            );
        }

        var first = string.Join(',', texts.Take(3));
        var isSweep = options.Budgets is not null;
        problems.Require(
            !isSweep || texts.Count is >= 1 and <= MostSolves,
            name,
            first,
            $"Give 1 to {MostSolves} budgets."
        );
        problems.Require(
            !isSweep || options.Budget is null,
            "budget",
            options.Budget,
            "Give one budget or a sweep of several, not both."
        );
        problems.Require(
            !isSweep || !scenario.Objective.SeeksLeastCost,
            name,
            first,
            "It cannot be combined with the objective leastCost: leave it out."
        );
        problems.Require(options.MaxParcels is null or >= 0, "max-parcels", options.MaxParcels, "Give 0 or more.");

        double AmountOf(Budget budget) => budget.AmountFor(scenario.Landscape);
        var budgets = parsed.OfType<Budget>().DefaultIfEmpty(scenario.Budget).DistinctBy(AmountOf).OrderBy(AmountOf);
        return new Spending(scenario, [.. budgets], isSweep);
    }

    /// <summary>A sweep's solves go from the largest budget down, so that the first is the run's answer.</summary>
    public double BudgetOf(int solve) => AmountOf(budgets[isSweep ? ^(solve + 1) : 0]);

    public Market MarketOf(int solve) =>
        markets.GetOrAdd(BudgetOf(solve), budget =>
            Offers.MarketOf(
                budget,
                scenario.MaxParcels,
                [.. Offers.Years.SkipLast(1).Select(year => scenario.MoneyBy(year, budget))]
            )
        );

    private double AmountOf(Budget budget) => budget.AmountFor(scenario.Landscape);
}
