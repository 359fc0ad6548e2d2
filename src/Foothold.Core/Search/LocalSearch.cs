using Foothold.Core.Markets;

namespace Foothold.Core.Search;

/// <summary>Improves a plan by adding, dropping and swapping lots.</summary>
internal sealed class LocalSearch
{
    private readonly SampleObjective objective;
    private readonly Func<int[], IReadOnlyList<int[]>, double[]> valuesNear;
    private readonly Effort effort;
    private readonly double[] costs;

    // The lots that can matter, each as the change that flips it.
    private readonly int[][] flips;

    public LocalSearch(SampleObjective objective, Effort effort)
    {
        this.objective = objective;
        this.effort = effort;
        costs = objective.Market.Costs;
        valuesNear = objective.Judge ?? new PlanEvaluator(objective.Samples, costs.Length, effort).ValuesNear;
        var used = new bool[costs.Length + 1];
        foreach (var sample in objective.Samples)
        {
            foreach (var step in sample.Steps)
            {
                used[step.Gate] = true;
            }
        }

        flips =
        [
            .. objective
                .Market.Everything.Where(lot => used[lot] || objective.Prices[lot] != 0)
                .Select(lot => new[] { lot }),
        ];
    }

    public ScoredPlan Score(int[] plan) => new(plan, valuesNear([], [plan])[0] - objective.PriceOf(plan));

    public ScoredPlan BestOf(IReadOnlyList<int[]> plans) =>
        plans
            .Zip(valuesNear([], plans), (plan, value) => new ScoredPlan(plan, value - objective.PriceOf(plan)))
            .OrderByDescending(plan => plan.Score)
            .First();

    /// <summary>The usual practice: buy the best gain for the money until nothing that fits adds anything.</summary>
    public ScoredPlan Greedy()
    {
        var plan = Score(objective.Market.Fallback);
        while (!effort.Stopped && BestAddition(plan.Lots, Gains(plan, flips)) is >= 0 and var lot)
        {
            plan = Score(Apply(plan.Lots, [lot]));
        }

        return plan;
    }

    /// <summary>Climbs until no move that is tried helps.</summary>
    public ScoredPlan Climb(ScoredPlan plan)
    {
        while (!effort.Stopped)
        {
            if (Neighbours(plan).FirstOrDefault() is not { } best || best.Score <= plan.Score + objective.Noise)
            {
                break;
            }

            plan = best;
        }

        return plan;
    }

    /// <summary>Promising plans a move away that the market allows, best first.</summary>
    public IEnumerable<ScoredPlan> Neighbours(ScoredPlan plan)
    {
        var moves = Moves(plan.Lots, Gains(plan, flips));
        var scores = valuesNear(plan.Lots, moves);
        var price = objective.PriceOf(plan.Lots);
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] -= price + PriceChange(plan.Lots, moves[i]);
        }

        return Enumerable
            .Range(0, scores.Length)
            .OrderByDescending(i => scores[i])
            .Select(i => new ScoredPlan(Apply(plan.Lots, moves[i]), scores[i]))
            .Where(moved => objective.Market.Allows(moved.Lots));
    }

    /// <summary>
    /// Makes a plan affordable by dropping the lots that do least for their cost, those in <paramref name="keep"/>
    /// last.
    /// </summary>
    public ScoredPlan Repair(int[] lots, int[] keep)
    {
        var plan = Score(lots);
        while (!objective.Market.Admits(plan.Lots))
        {
            var gains = Gains(plan, Array.ConvertAll(plan.Lots, lot => new[] { lot }));
            var basket = new Basket(objective.Market, plan.Lots);
            var worst = plan.Lots.MinBy(lot =>
                (
                    basket.BreaksConditions && !basket.IsEasedBy(lot),
                    keep.Contains(lot),
                    basket.Money < 0 ? PerCost(-gains[lot], lot) : -gains[lot]
                )
            );
            plan = new ScoredPlan(Apply(plan.Lots, [worst]), plan.Score + gains[worst]);
        }

        return objective.Market.Allows(plan.Lots) ? plan : Score(objective.Market.Fill(plan.Lots));
    }

    /// <summary>Drops lots that add nothing, dearest first: nobody should pay for them.</summary>
    public ScoredPlan Trim(ScoredPlan plan)
    {
        while (true)
        {
            var gains = Gains(plan, Array.ConvertAll(plan.Lots, lot => new[] { lot }));
            var idle = plan
                .Lots.Where(lot => gains[lot] >= -objective.Noise && IsAllowedWithout([lot]))
                .OrderByDescending(lot => costs[lot])
                .Take(Lanes.Count)
                .ToArray();
            if (idle.Length == 0)
            {
                return plan;
            }

            // Two idle lots may stand in for each other, so see how many can go together.
            var values = valuesNear(plan.Lots, [.. idle.Select((_, i) => idle[..(i + 1)])]);
            var count = Math.Max(1, values.Count(value => value >= values[0] - objective.Noise));
            plan = Score(Apply(plan.Lots, IsAllowedWithout(idle[..count]) ? idle[..count] : idle[..1]));
        }

        bool IsAllowedWithout(int[] lots) => objective.Market.Allows(Apply(plan.Lots, lots));
    }

    private static bool Holds(int[] plan, int lot) => Array.BinarySearch(plan, lot) >= 0;

    private static int[] Apply(int[] plan, int[] change)
    {
        var lots = new List<int>(plan);
        foreach (var lot in change)
        {
            var at = lots.BinarySearch(lot);
            if (at >= 0)
            {
                lots.RemoveAt(at);
            }
            else
            {
                lots.Insert(~at, lot);
            }
        }

        return [.. lots];
    }

    private double PerCost(double gain, int lot) => gain / Math.Max(costs[lot], 1e-100);

    private double PriceChange(int[] plan, int[] change)
    {
        var total = 0.0;
        foreach (var lot in change)
        {
            var price = objective.Prices[lot];
            total += price != 0 && Holds(plan, lot) ? -price : price;
        }

        return total;
    }

    // By lot: the change in score when that lot alone is flipped.
    private double[] Gains(ScoredPlan plan, int[][] singles)
    {
        var values = valuesNear(plan.Lots, singles);
        var gains = new double[costs.Length];
        var value = plan.Score + objective.PriceOf(plan.Lots);
        for (var i = 0; i < singles.Length; i++)
        {
            gains[singles[i][0]] = values[i] - value - PriceChange(plan.Lots, singles[i]);
        }

        return gains;
    }

    private int[] Additions(int[] plan, double[] gains) =>
        [
            .. flips
                .Select(flip => flip[0])
                .Where(lot => gains[lot] > objective.Noise && !Holds(plan, lot))
                .OrderByDescending(lot => PerCost(gains[lot], lot)),
        ];

    private int BestAddition(int[] plan, double[] gains) =>
        Additions(plan, gains).FirstOrDefault(lot => objective.Market.Allows(Apply(plan, [lot])), -1);

    // One word of promising moves. Single gains only suggest them, as lots help and replace each other.
    private List<int[]> Moves(int[] plan, double[] gains)
    {
        var additions = Additions(plan, gains);
        var drops = plan.OrderBy(lot => PerCost(-gains[lot], lot)).ToArray();
        var basket = new Basket(objective.Market, plan);
        var best = new PriorityQueue<int[], double>();
        var move = new List<int>();
        foreach (var drop in drops)
        {
            Complete([drop]);
        }

        foreach (var addition in additions.Take(64))
        {
            Complete([addition]);
            foreach (var drop in drops.Take(32))
            {
                if (FitsInPlaceOf(addition, drop))
                {
                    Offer([addition, drop], gains[addition] + gains[drop]);
                }
            }
        }

        effort.Spend(100L * (additions.Length + drops.Length) * 16);
        return [.. best.UnorderedItems.Select(item => item.Element)];

        // Offers a flip with the drops that pay for it, and again with the additions that then fit.
        void Complete(int[] flip)
        {
            move.Clear();
            var gain = 0.0;
            Flip(flip[0]);
            foreach (var drop in drops.TakeWhile(_ => basket.BreaksConditions).Where(basket.IsEasedBy).Except(flip))
            {
                Flip(drop);
            }

            foreach (var drop in drops.TakeWhile(_ => basket.IsOverBudget).Where(drop => !move.Contains(drop)))
            {
                Flip(drop);
            }

            Offer([.. move], gain);
            var length = move.Count;
            foreach (var addition in additions)
            {
                if (addition != flip[0] && basket.Fits(addition))
                {
                    Flip(addition);
                }
            }

            if (move.Count > length)
            {
                Offer([.. move], gain);
            }

            move.ForEach(lot => basket.Change(lot, Holds(plan, lot) ? 1 : -1));

            void Flip(int lot)
            {
                basket.Change(lot, Holds(plan, lot) ? -1 : 1);
                gain += gains[lot];
                move.Add(lot);
            }
        }

        bool FitsInPlaceOf(int addition, int drop)
        {
            basket.Change(drop, -1);
            var fits = basket.Fits(addition);
            basket.Change(drop, 1);
            return fits;
        }

        void Offer(int[] change, double promise)
        {
            best.Enqueue(change, promise);
            if (best.Count > Lanes.Count)
            {
                best.Dequeue();
            }
        }
    }
}
