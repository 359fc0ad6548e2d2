using Foothold.Core;
using Foothold.Core.Objectives;
using Foothold.Core.Search;
using Foothold.Runs.Pipeline;

namespace Foothold.Runs.Conservation;

internal sealed record Alternatives(IReadOnlyList<Alternative> Plans) : IStageRecord
{
    public static string Key => "alternatives";

    /// <summary>Time ran out before every search had ended.</summary>
    public bool IsCutShort { get; init; }
}

/// <param name="Found">Null if it lost too much, or the search was stopped.</param>
internal sealed record AlternativeSearch(Alternative? Found, bool IsCutShort);

/// <summary>Looks for plans that do without a good part of the answer, and lose little by it.</summary>
internal sealed class AlternativesStage(ConservationRun run) : Stage<AlternativeSearch>("alternatives")
{
    private const int MostFutures = 500;

    // Shares of the answer's cost: what each plan is barred from, and the part of most value, from which none is.
    private const double BarredShare = 0.2;
    private const double CoreShare = 0.3;

    // Of the answer's value, and for the least cost of its cost, which grows faster.
    private const double MostLoss = 0.1;
    private const double MostExtraCost = 0.2;

    private readonly ConservationConfig config = run.Config;

    private int Wanted => config.Replanning.Alternatives;

    private bool SeeksLeastCost => config.Scenario.Objective.SeeksLeastCost;

    // Twice as many are tried as are wanted.
    public override RunState Begin(RunState state, Stops stops) => state with { Tasks = 2 * Wanted };

    public override string LabelOf(RunState state) => "validate";

    protected override AlternativeSearch Work(RunState state, int task, Stops stops)
    {
        var found = Search(state, task, stops.Measuring);
        return new(found, found is null && stops.Measuring.IsCancellationRequested);
    }

    private Alternative? Search(RunState state, int task, CancellationToken stop)
    {
        var answer = new Answer(run, state);
        if (stop.IsCancellationRequested || Barred(answer, task, state.Tasks, stop) is not { Count: > 0 } barred)
        {
            return null;
        }

        var market = answer.Problem.Market.Without(barred);
        var atCost = answer.ProblemAtCost.In(answer.ProblemAtCost.Market.Without(barred));
        var plan = QuickPlan.Find(
            answer.Problem.In(market),
            PlanRepair.Run(atCost, [.. answer.Plan.Except(barred)], stop),
            stop
        );
        if (!market.Allows(plan) || answer.Against(plan, MostFutures, stop) is not { } outcomes)
        {
            return null;
        }

        var score = outcomes.ScoreOf(0).Value;
        var isNearlyAsGood = SeeksLeastCost
            ? score >= Objective.Met && market.FullCostOf(plan) <= (1 + MostExtraCost) * market.FullCostOf(answer.Plan)
            : score >= (1 - MostLoss) * outcomes.ScoreOf(1).Value;
        if (!isNearlyAsGood)
        {
            return null;
        }

        var names = answer.NamesOf(plan);
        var chosen = answer.NamesOf(answer.Plan).Parcels;
        return new(
            names.Parcels,
            names.Cost,
            [.. chosen.Except(names.Parcels)],
            [.. names.Parcels.Except(chosen)],
            outcomes.Gain(0, 1)
        )
        {
            Purchases = names.Purchases,
            Releases = names.Releases,
        };
    }

    protected override RunState Gather(RunState state, AlternativeSearch[] outputs, Stops stops)
    {
        List<Alternative> kept = [];
        var all = outputs.Select(output => output.Found).OfType<Alternative>();
        foreach (var found in all.OrderBy(one => SeeksLeastCost ? one.Cost : -one.Difference.Mean))
        {
            if (kept.Count < Wanted && kept.TrueForAll(other => Differ(found, other)))
            {
                kept.Add(found);
            }
        }

        var isCutShort = outputs.Any(output => output.IsCutShort);
        var cause =
            isCutShort ? "the search for them was cut short, so allow more time"
            : SeeksLeastCost
                ? $"no other that was tried met the targets within {MostExtraCost * 100}% of this plan's cost"
            : $"no other that was tried came within {MostLoss * 100}% of this plan's value";
        string[] notes =
            kept.Count < Wanted
                ? [$"Of the {Wanted} different plans that were asked for, " + $"{kept.Count} were found: {cause}."]
                : [];
        return state.With(new Alternatives(kept) { IsCutShort = isCutShort }) with
        {
            Tasks = 0,
            Notes = [.. state.Notes, .. notes],
        };
    }

    // One of the two does without parcels of which the other needs a third or more.
    private static bool Differ(Alternative one, Alternative other) =>
        3 * one.Without.Intersect(other.Without).Count() <= 2 * Math.Max(one.Without.Count, other.Without.Count);

    // Each task takes another stretch of the parcels outside the core, along the curve, so that they lie together.
    private HashSet<int> Barred(Answer answer, int task, int tasks, CancellationToken stop)
    {
        var problem = answer.Problem;
        var market = problem.Market;
        var futures = problem.Futures.ForSearch(problem.Futures.KeyOf(int.MaxValue, 2), CancellationToken.None);
        var ranked = PlanRepair.BestValueFirst(problem, answer.Plan, futures, new Effort(stop));
        ranked = Array.FindAll(ranked, lot => !config.Spending.Offers[market.ParcelOf(lot)].IsRelease);
        var cost = market.CostOf(ranked);
        var core = FirstWorth(ranked, CoreShare * cost).SkipLast(1);
        var outer = ranked.Except(core).ToHashSet();
        var along = Array.FindAll(problem.Map.LotsInOrder, outer.Contains);
        var start = task * along.Length / tasks;
        var barred = FirstWorth([.. along[start..], .. along[..start]], BarredShare * cost);
        var groups = barred.Select(lot => market.FirstOfGroup[lot]).ToHashSet();
        return [.. market.Everything.Where(lot => groups.Contains(market.FirstOfGroup[lot]))];

        // The fewest from the start that cost so much, and at least one.
        List<int> FirstWorth(int[] lots, double amount)
        {
            List<int> taken = [];
            for (var spent = 0.0; taken.Count < lots.Length && spent <= amount; spent += market.Costs[taken[^1]])
            {
                taken.Add(lots[taken.Count]);
            }

            return taken;
        }
    }
}
