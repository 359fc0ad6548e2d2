using Foothold.Core;
using Foothold.Core.Cascades;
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

    // Of the answer's value.
    private const double MostLoss = 0.1;

    private readonly ConservationConfig config = run.Config;

    // Twice as many are tried as are wanted.
    public override RunState Begin(RunState state, Stops stops) => state with { Tasks = 2 * config.Alternatives };

    public override string LabelOf(RunState state) => "validate";

    protected override AlternativeSearch Work(RunState state, int task, Stops stops)
    {
        var found = Search(state, task, stops.Measuring);
        return new(found, found is null && stops.Measuring.IsCancellationRequested);
    }

    private Alternative? Search(RunState state, int task, CancellationToken stop)
    {
        var answer = ConservationRun.AnswerOf(state);
        if (stop.IsCancellationRequested || Barred(state, task, stop) is not { Count: > 0 } barred)
        {
            return null;
        }

        var market = config.MarketWithout(state.Chosen, barred);
        var space = run.SpaceOf(state.Chosen) with { Market = market };
        var plan = run.PlanQuickly(space, run.Repair(space, [.. answer.Where(market.Affords)], stop), stop);
        int[][] both = [market.ParcelsOf(plan), market.ParcelsOf(answer)];
        var outcomes = run.OutcomesOf(both, SamplePurpose.Validation, run.FewFreshSamples(MostFutures), stop);
        if (stop.IsCancellationRequested || outcomes.Value(0).Mean < (1 - MostLoss) * outcomes.Value(1).Mean)
        {
            return null;
        }

        var names = new PlanNames(config.Scenario, config.Offers, both[0]);
        var chosen = new PlanNames(config.Scenario, config.Offers, both[1]).Parcels;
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
        foreach (var found in all.OrderByDescending(one => one.Difference.Mean))
        {
            if (kept.Count < config.Alternatives && kept.TrueForAll(other => Differ(found, other)))
            {
                kept.Add(found);
            }
        }

        var isCutShort = outputs.Any(output => output.IsCutShort);
        var cause = isCutShort
            ? "the search for them was cut short, so allow more time"
            : $"no other that was tried came within {MostLoss * 100}% of this plan's value";
        string[] notes =
            kept.Count < config.Alternatives
                ?
                [
                    $"Of the {config.Alternatives} different plans that were asked for, "
                        + $"{kept.Count} were found: {cause}.",
                ]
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
    private HashSet<int> Barred(RunState state, int task, CancellationToken stop)
    {
        var space = run.SpaceOf(state.Chosen);
        var market = space.Market;
        var supply = run.SupplyOf(0);
        var futures = supply.ForSearch(supply.KeyOf(int.MaxValue, 2), CancellationToken.None);
        var ranked = PlanRepair.BestValueFirst(space, ConservationRun.AnswerOf(state), futures, new Effort(stop));
        ranked = Array.FindAll(ranked, lot => !market.IsRelease[lot]);
        var cost = market.CostOf(ranked);
        var core = FirstWorth(ranked, CoreShare * cost).SkipLast(1);
        var outer = ranked.Except(core).ToHashSet();
        var along = Array.FindAll(space.Map.LotsInOrder, outer.Contains);
        var start = task * along.Length / state.Tasks;
        var barred = FirstWorth([.. along[start..], .. along[..start]], BarredShare * cost);
        return [.. barred.Select(lot => config.Offers[market.ParcelOf(lot)].Place)];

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
